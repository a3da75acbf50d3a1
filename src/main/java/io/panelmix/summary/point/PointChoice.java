package io.panelmix.summary.point;

import io.panelmix.math.HungarianAssignment;
import io.panelmix.model.Partition;
import io.panelmix.sampler.Execution;
import io.panelmix.summary.SummaryOptions.Loss;
import io.panelmix.summary.partition.DrawnPartitions;
import io.panelmix.summary.partition.EqualSeries;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The point estimate, which keeps equal series together, and the loss that it minimises.
 *
 * @param optimal whether it is the best of all such partitions, rather than the best that was found
 */
public record PointChoice(Partition partition, LossFunction loss, boolean optimal) {
  /** A number of clusters is too small if the posterior gives it, or fewer, less than this. */
  private static final double TOO_FEW = 0.05;

  /**
   * When many short series overlap, variation of information prefers to pool their clusters, even
   * into one, however sure the posterior is that there are several. Unless it was asked for,
   * Binder's loss then takes over, held to the likeliest number of clusters since it errs the other
   * way.
   */
  public static PointChoice of(
      DrawnPartitions draws,
      EqualSeries equal,
      List<Partition> modes,
      @Nullable Loss requested,
      Execution execution) {
    int seriesCount = draws.seriesCount();
    LossFunction loss =
        new LossFunction(
            Objects.requireNonNullElse(requested, Loss.VARIATION_OF_INFORMATION), seriesCount);
    if (seriesCount <= ExactOptimum.MAX_SERIES) {
      return new PointChoice(ExactOptimum.of(draws, equal, loss), loss, true);
    }
    PointSearch search = new PointSearch(draws, equal, draws.mostClusters(), loss, execution);
    Partition rough = search.explore(modes);
    int count = rough.clusterCount();
    if (requested == null && draws.mass(i -> draws.get(i).clusterCount() <= count) < TOO_FEW) {
      loss = new LossFunction(Loss.BINDER, seriesCount);
      search = new PointSearch(draws, equal, likeliestCount(draws), loss, execution);
      rough = search.explore(modes);
    }
    return new PointChoice(search.polish(rough), loss, false);
  }

  private static int likeliestCount(DrawnPartitions draws) {
    int[] tally = new int[draws.mostClusters() + 1];
    for (int index = 0; index < draws.size(); index++) {
      tally[draws.get(index).clusterCount()] += draws.weight(index);
    }
    return HungarianAssignment.largest(tally);
  }
}
