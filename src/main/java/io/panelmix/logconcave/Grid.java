package io.panelmix.logconcave;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.DoubleStream;

/** Cuts an interval into cells, finest where slope bounds vary most. Any grid would be sound. */
final class Grid {
  private static final int MOST_CELLS = 256;
  private static final double TOLERATED_LOSS = 0.02;

  /** A gap in slope that no grid can close still costs a little in proportion to a cell's width. */
  private static final double UNAVOIDABLE_SHARE = 0.85;

  private Grid() {}

  private record Cell(double from, double to, double loss) {}

  static double[] edges(double lower, double upper, List<SlopeBounds> families) {
    PriorityQueue<Cell> cells =
        new PriorityQueue<>(Comparator.comparingDouble(Cell::loss).reversed());
    cells.add(cell(lower, upper, families));
    while (cells.size() < MOST_CELLS && cells.element().loss() > TOLERATED_LOSS) {
      Cell worst = cells.remove();
      double middle = worst.from() / 2 + worst.to() / 2;
      cells.add(cell(worst.from(), middle, families));
      cells.add(cell(middle, worst.to(), families));
    }
    return DoubleStream.concat(cells.stream().mapToDouble(Cell::from), DoubleStream.of(upper))
        .sorted()
        .distinct()
        .toArray();
  }

  /** The loss is roughly how much of the log density the cell's width gives away. */
  private static Cell cell(double from, double to, List<SlopeBounds> families) {
    double middle = from / 2 + to / 2;
    double widestGap = 0;
    for (SlopeBounds family : families) {
      double overCell = family.highest(from, to) - family.lowest(from, to);
      double atPoint = family.highest(middle, middle) - family.lowest(middle, middle);
      widestGap = Math.max(widestGap, overCell - UNAVOIDABLE_SHARE * atPoint);
    }
    return new Cell(from, to, widestGap * (to - from));
  }
}
