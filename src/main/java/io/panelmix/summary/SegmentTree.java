package io.panelmix.summary;

import io.panelmix.Api;
import io.panelmix.model.Ranges;
import java.util.List;

/**
 * How the clusters merge, two at a time, into fewer segments. Each merge loses the least of what
 * the cluster tells about a transition. It summarises the same draws, and keeps their guarantee.
 *
 * @param information what the cluster tells about one transition, in bits; under options of the
 *     model, about one count in any of its rows
 * @param suggested the number of segments past which more would keep little more information
 * @param cuts entry j has j + 1 segments, and the last has one for each cluster
 */
@Api
public record SegmentTree(double information, int suggested, List<Cut> cuts) {

  public SegmentTree {
    cuts = List.copyOf(cuts);
  }

  /** The cut with this many segments. */
  public Cut cut(int count) {
    Ranges.check("the number of segments", count, 1, cuts.size());
    return cuts.get(count - 1);
  }

  /**
   * One level of the tree.
   *
   * @param segments the ids of each segment's clusters, the largest segment first
   * @param confidence the mean, over the series, of the probability of their segment
   * @param informationLost the share of {@link SegmentTree#information} that the segments do not
   *     keep
   */
  public record Cut(List<List<Integer>> segments, double confidence, double informationLost) {

    public Cut {
      segments = segments.stream().map(List::copyOf).toList();
    }

    /** The id, from 1, of the segment that holds the cluster with this id. */
    public int segmentOf(int cluster) {
      for (int index = 0; index < segments.size(); index++) {
        if (segments.get(index).contains(cluster)) {
          return index + 1;
        }
      }
      throw new IllegalArgumentException("there is no cluster " + cluster);
    }
  }
}
