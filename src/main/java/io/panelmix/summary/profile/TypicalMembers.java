package io.panelmix.summary.profile;

import io.panelmix.model.Partition;
import io.panelmix.panel.SparseCounts;
import io.panelmix.summary.partition.EqualSeries;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Picks, from the more confident half of a cluster, the members that are most like the whole. Equal
 * series are named once.
 */
record TypicalMembers(
    List<String> ids,
    SparseCounts panel,
    EqualSeries equal,
    Partition estimate,
    List<Float> confidences) {
  private static final int MOST = 5;

  /** {@code counts} are the cluster's, by cell. */
  List<String> of(int cluster, int[] counts) {
    int[] members =
        IntStream.range(0, panel.seriesCount()).filter(s -> estimate.label(s) == cluster).toArray();
    double[] sorted = Arrays.stream(members).mapToDouble(confidences::get).sorted().toArray();
    double least = sorted[Math.max(0, Math.min(members.length / 2, members.length - MOST))];
    double total = Arrays.stream(counts).sum();
    return Arrays.stream(members)
        .filter(
            series ->
                confidences.get(series) >= least && equal.first(equal.groupOf(series)) == series)
        .mapToObj(series -> Map.entry(ids.get(series), gap(series, counts, total)))
        .sorted(Map.Entry.comparingByValue())
        .limit(MOST)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The Kullback–Leibler divergence of a series' shares of the cells from the cluster's. */
  private double gap(int series, int[] counts, double total) {
    double own = panel.transitionCount(series);
    double divergence = 0;
    for (int entry = panel.firstEntry(series); entry < panel.firstEntry(series + 1); entry++) {
      double share = panel.countAt(entry) / own;
      divergence += share * Math.log(share * total / counts[panel.cellAt(entry)]);
    }
    return own == 0 ? Double.POSITIVE_INFINITY : divergence;
  }
}
