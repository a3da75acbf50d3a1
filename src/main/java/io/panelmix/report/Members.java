package io.panelmix.report;

import io.panelmix.summary.Cluster;
import io.panelmix.summary.Summary;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Small look-ups about one cluster of a summary. */
final class Members {
  private Members() {}

  /** The positions of its series, in the panel's order. */
  static int[] of(Summary summary, Cluster cluster) {
    return IntStream.range(0, summary.seriesIds().size())
        .filter(series -> summary.assignments().get(series) == cluster.id())
        .toArray();
  }

  static double meanConfidence(Summary summary, int[] members) {
    return Arrays.stream(members).mapToDouble(summary.confidences()::get).average().orElseThrow();
  }

  /** The states in which it spends the most time in the long run. */
  static List<Integer> mainStates(Cluster cluster, int most) {
    return IntStream.range(0, cluster.longRun().size())
        .boxed()
        .sorted(Comparator.comparingDouble(state -> -cluster.longRun().get(state)))
        .limit(most)
        .toList();
  }
}
