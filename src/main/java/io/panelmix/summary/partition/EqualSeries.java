package io.panelmix.summary.partition;

import io.panelmix.math.HungarianAssignment;
import io.panelmix.model.Partition;
import io.panelmix.panel.SparseCounts;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The groups of series that have the same counts in every row, so that the model cannot tell them
 * apart. The posterior is the same under any exchange of them, and only chance makes the draws
 * differ. Groups are numbered in order of their first series.
 */
public final class EqualSeries {
  private final int[] groupOf;

  /**
   * Group g owns the entries of {@code members} from {@code starts[g]} to {@code starts[g + 1]}.
   */
  private final int[] starts;

  private final int[] members;

  public EqualSeries(SparseCounts counts) {
    Map<Key, Integer> groups = new HashMap<>();
    groupOf = new int[counts.seriesCount()];
    Arrays.setAll(
        groupOf, series -> groups.computeIfAbsent(new Key(counts, series), key -> groups.size()));
    starts = new int[groups.size() + 1];
    for (int group : groupOf) {
      starts[group + 1]++;
    }
    for (int group = 0; group < groups.size(); group++) {
      starts[group + 1] += starts[group];
    }
    members = new int[groupOf.length];
    int[] next = starts.clone();
    for (int series = 0; series < groupOf.length; series++) {
      members[next[groupOf[series]]++] = series;
    }
  }

  public int groupCount() {
    return starts.length - 1;
  }

  public int groupOf(int series) {
    return groupOf[series];
  }

  public int size(int group) {
    return starts[group + 1] - starts[group];
  }

  public int first(int group) {
    return members[starts[group]];
  }

  public IntStream members(int group) {
    return Arrays.stream(members, starts[group], starts[group + 1]);
  }

  /**
   * The clusters that hold some of a group, as bits. For just those, {@code parts} is set to how
   * many they hold.
   */
  public long spread(int group, Partition partition, int[] parts) {
    long clusters = 0;
    for (int at = starts[group]; at < starts[group + 1]; at++) {
      int label = partition.label(members[at]);
      parts[label] = (int) (clusters >>> label & 1) * parts[label] + 1;
      clusters |= 1L << label;
    }
    return clusters;
  }

  /** The partition with each group in the cluster that holds most of it. */
  public Partition united(Partition partition) {
    if (groupCount() == groupOf.length) {
      return partition;
    }
    int[] parts = new int[partition.clusterCount()];
    int[] labels = new int[groupCount()];
    for (int group = 0; group < labels.length; group++) {
      Arrays.fill(parts, 0);
      spread(group, partition, parts);
      labels[group] = HungarianAssignment.largest(parts);
    }
    return Partition.of(groupOf.length, series -> labels[groupOf[series]]);
  }

  /** Stands for a series' signature without holding it, which would outweigh the panel. */
  private record Key(SparseCounts counts, int series) {
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

    @Override
    public boolean equals(Object other) {
      return other instanceof Key that
          && counts.signature(series).equals(counts.signature(that.series));
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (int entry = counts.firstEntry(series); entry < counts.firstEntry(series + 1); entry++) {
        hash =
            ((hash + counts.cellAt(entry) + 1) * GOLDEN_RATIO + counts.countAt(entry))
                * GOLDEN_RATIO;
      }
      return Long.hashCode(hash);
    }
  }
}
