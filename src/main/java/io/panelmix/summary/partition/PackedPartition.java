package io.panelmix.summary.partition;

import io.panelmix.model.Partition;

/**
 * A partition with a set of bits for each cluster, if it has few. Two clusters' overlap then takes
 * one step for 64 series.
 */
public final class PackedPartition {
  // Past the first, pairs of clusters cost more than the series do. The second bounds the heap.
  private static final int MOST_CLUSTERS = 7;
  private static final int MOST_SERIES = 2048;

  final Partition partition;
  private final int words;
  private final long[] bits;

  public PackedPartition(Partition partition) {
    this.partition = partition;
    int series = partition.seriesCount();
    words =
        partition.clusterCount() <= MOST_CLUSTERS && series <= MOST_SERIES
            ? (series + Long.SIZE - 1) / Long.SIZE
            : 0;
    bits = new long[partition.clusterCount() * words];
    for (int index = 0; index < series && words > 0; index++) {
      bits[partition.label(index) * words + index / Long.SIZE] |= 1L << (index % Long.SIZE);
    }
  }

  boolean hasBits() {
    return words > 0;
  }

  int overlap(int cluster, PackedPartition other, int otherCluster) {
    int count = 0;
    for (int word = 0; word != words; word++) {
      count +=
          Long.bitCount(bits[cluster * words + word] & other.bits[otherCluster * words + word]);
    }
    return count;
  }
}
