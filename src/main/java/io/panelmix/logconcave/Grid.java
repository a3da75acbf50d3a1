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

  /** For a normal density, the tail begins about four standard deviations from the mode. */
  private static final double TAIL_SQUARED_DEVIATIONS = 16;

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

  /**
   * The loss is roughly how much of the log density the cell's width gives away, discounted where
   * every member is steep, since that is a tail.
   */
  private static Cell cell(double from, double to, List<SlopeBounds> families) {
    double middle = from / 2 + to / 2;
    double gap = Double.MIN_NORMAL;
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (SlopeBounds family : families) {
      double low = family.lowest(from, to);
      double high = family.highest(from, to);
      double atPoint = family.highest(middle, middle) - family.lowest(middle, middle);
      gap = Math.max(gap, high - low - UNAVOIDABLE_SHARE * atPoint);
      lowest = Math.min(lowest, low);
      highest = Math.max(highest, high);
    }
    double width = to - from;
    double steepness = Math.max(0, Math.max(lowest, -highest));
    double squaredDeviations = steepness * steepness * width / gap;
    return new Cell(from, to, gap * width / (1 + squaredDeviations / TAIL_SQUARED_DEVIATIONS));
  }
}
