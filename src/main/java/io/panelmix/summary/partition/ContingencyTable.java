package io.panelmix.summary.partition;

import io.panelmix.math.HungarianAssignment;
import io.panelmix.model.Partition;
import java.util.Arrays;

/** The contingency table of two partitions. It can be filled again, by one thread at a time. */
public final class ContingencyTable {
  private int[] counts = new int[0];
  private int rows;
  private int columns;
  private int seriesCount;

  /** The rows are the clusters of the first partition. */
  public ContingencyTable fill(Partition first, Partition second) {
    clear(first, second);
    for (int series = 0; series < seriesCount; series++) {
      counts[first.label(series) * columns + second.label(series)]++;
    }
    return this;
  }

  /** The same, quicker if both have few clusters. */
  public ContingencyTable fill(PackedPartition first, PackedPartition second) {
    if (!first.hasBits() || !second.hasBits()) {
      return fill(first.partition, second.partition);
    }
    clear(first.partition, second.partition);
    for (int row = 0; row != rows; row++) {
      for (int column = 0; column != columns; column++) {
        counts[row * columns + column] = first.overlap(row, second, column);
      }
    }
    return this;
  }

  private void clear(Partition first, Partition second) {
    rows = first.clusterCount();
    columns = second.clusterCount();
    seriesCount = first.seriesCount();
    if (counts.length < rows * columns) {
      counts = new int[rows * columns];
    } else {
      Arrays.fill(counts, 0, rows * columns, 0);
    }
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public int count(int row, int column) {
    return counts[row * columns + column];
  }

  public int[] row(int row) {
    return Arrays.copyOfRange(counts, row * columns, (row + 1) * columns);
  }

  public int[] column(int column) {
    int[] values = new int[rows];
    Arrays.setAll(values, row -> count(row, column));
    return values;
  }

  /**
   * The column of each row, or {@link HungarianAssignment#NONE}, that leaves the most series in
   * place.
   */
  public int[] bestMatch() {
    return HungarianAssignment.best(rows, columns, this::count);
  }

  /** The number of series that must move, under the best matching of clusters. */
  public int distance() {
    return distanceUpTo(seriesCount);
  }

  /** The distance if it is at most {@code limit}, and else some number above the limit. */
  public int distanceUpTo(int limit) {
    // No matching beats each cluster taking its favourite, and one equals it if those all differ.
    boolean byRow = rows <= columns;
    int lines = byRow ? rows : columns;
    int length = byRow ? columns : rows;
    int lineStep = byRow ? columns : 1;
    int step = byRow ? 1 : columns;
    int moved = seriesCount;
    long favourites = 0;
    for (int line = 0; line < lines; line++) {
      // The count and its position share a number, so that no branch depends on the data.
      int best = 0;
      for (int position = 0; position < length; position++) {
        best = Math.max(best, counts[line * lineStep + position * step] * Long.SIZE + position);
      }
      moved -= best / Long.SIZE;
      favourites |= 1L << (best % Long.SIZE);
    }
    return moved > limit || Long.bitCount(favourites) == lines ? moved : matchedDistance();
  }

  private int matchedDistance() {
    int[] match = bestMatch();
    int moved = seriesCount;
    for (int row = 0; row < rows; row++) {
      moved -= match[row] == HungarianAssignment.NONE ? 0 : count(row, match[row]);
    }
    return moved;
  }
}
