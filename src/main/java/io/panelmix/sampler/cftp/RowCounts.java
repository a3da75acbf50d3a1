package io.panelmix.sampler.cftp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** All that one row of γ learns from a partition: its clusters' transitions out of one state. */
final class RowCounts {
  private final int from;
  private final int[][] clusters;

  private RowCounts(int from, int[][] clusters) {
    this.from = from;
    this.clusters = clusters;
  }

  /** Neither the order of clusters nor those that never leave the state matter, so both go. */
  static List<RowCounts> ofEachRow(int[][] clusterCounts, int stateCount) {
    List<RowCounts> rows = new ArrayList<>();
    for (int from = 0; from < stateCount; from++) {
      int start = from * stateCount;
      int[][] clusters =
          Arrays.stream(clusterCounts)
              .map(counts -> Arrays.copyOfRange(counts, start, start + stateCount))
              .filter(row -> IntStream.of(row).anyMatch(count -> count > 0))
              .sorted(Arrays::compare)
              .toArray(int[][]::new);
      rows.add(new RowCounts(from, clusters));
    }
    return rows;
  }

  int from() {
    return from;
  }

  List<int[]> clusters() {
    return List.of(clusters);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof RowCounts that
        && from == that.from
        && Arrays.deepEquals(clusters, that.clusters);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.deepHashCode(clusters) + from;
  }
}
