package io.panelmix.summary;

import io.panelmix.Api;
import java.util.ArrayList;
import java.util.List;

/**
 * Clusters that a cut of the {@link SegmentTree} merges.
 *
 * @param id from 1, the largest first; a refresh does not keep it
 * @param clusters their ids
 * @param size the number of members
 * @param confidence the mean, over the members, of the probability of being in one of the clusters
 * @param timeShares by state, the share of their observed time that the members spend in it
 * @param description one sentence on what sets it apart from the rest
 */
@Api
public record Segment(
    int id,
    List<Integer> clusters,
    int size,
    double confidence,
    List<Double> timeShares,
    String description) {

  public Segment {
    clusters = List.copyOf(clusters);
    timeShares = List.copyOf(timeShares);
  }

  static List<Segment> allOf(Summary summary, SegmentTree.Cut cut) {
    MembershipTotals totals = new MembershipTotals(summary);
    List<Segment> segments = new ArrayList<>();
    for (List<Integer> ids : cut.segments()) {
      ClusterGroup group = ClusterGroup.of(summary, ids);
      segments.add(
          new Segment(
              segments.size() + 1,
              ids,
              group.size(),
              totals.confidence(List.of(ids)),
              group.timeShares(),
              group.description()));
    }
    return List.copyOf(segments);
  }
}
