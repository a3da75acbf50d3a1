package io.panelmix.summary;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The memberships summed over each cluster's members, which give the confidence of any segment. */
final class MembershipTotals {
  private final Map<Integer, Integer> positions = new HashMap<>();
  private final int[] sizes;

  /** By the cluster assigned, and then by the cluster that the series may be in. */
  private final double[][] totals;

  MembershipTotals(Summary summary) {
    summary.clusters().forEach(cluster -> positions.put(cluster.id(), positions.size()));
    sizes = new int[positions.size()];
    totals = new double[sizes.length][sizes.length];
    for (int series = 0; series < summary.seriesIds().size(); series++) {
      int own = position(summary.assignments().get(series));
      sizes[own]++;
      totals[own][own] += summary.confidences().get(series);
      for (Membership membership : summary.memberships().get(series)) {
        int other = positions.getOrDefault(membership.cluster(), own);
        totals[own][other] += other == own ? 0 : membership.probability();
      }
    }
  }

  /** The mean, over the members of these segments, of the probability of their own segment. */
  double confidence(List<List<Integer>> segments) {
    double sum = 0;
    double members = 0;
    for (List<Integer> ids : segments) {
      if (ids.size() == sizes.length) {
        // It also holds the components that match no cluster, which memberships leave out.
        return 1;
      }
      for (int id : ids) {
        double[] row = totals[position(id)];
        members += sizes[position(id)];
        sum += ids.stream().mapToDouble(other -> row[position(other)]).sum();
      }
    }
    return Math.min(1, sum / members);
  }

  private int position(int id) {
    return Objects.requireNonNull(positions.get(id));
  }
}
