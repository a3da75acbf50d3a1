package io.panelmix.summary;

import io.panelmix.model.Partition;
import io.panelmix.sampler.Execution;
import java.util.List;
import java.util.stream.Stream;

/**
 * Looks for the partition of least expected loss, with no more clusters than some draw has.
 *
 * <p>Descents from several starts run against a thinned sample, and the best of them goes on
 * against all the draws. Sizes alone decide how much is done, so the result does not depend on the
 * machine.
 */
final class PointSearch {
  /** Work is counted in table entries read. */
  private static final long ROUND_WORK = 4_000_000;

  private static final long STARTS_WORK = 6 * ROUND_WORK;
  private static final long POLISH_WORK = 400_000_000;
  private static final int FEWEST_DRAWS = 64;
  private static final int MOST_STARTS = 24;
  private static final int MOST_ROUNDS = 20;

  private PointSearch() {}

  /** {@code modes} are among the starts, so that the search does not overlook one. */
  static Partition find(
      DrawnPartitions draws, List<Partition> modes, LossFunction loss, Execution execution) {
    int most = draws.mostClusters();
    long drawWork = draws.seriesCount() * (most + 4L);
    DrawnPartitions sample = draws.thinnedTo((int) Math.max(FEWEST_DRAWS, ROUND_WORK / drawWork));
    int spacedStarts = (int) Math.min(MOST_STARTS, STARTS_WORK / (drawWork * sample.size()));
    List<Partition> starts =
        Stream.of(
                modes,
                draws.spaced(Math.max(1, spacedStarts)),
                List.of(Partition.of(draws.seriesCount(), series -> 0)))
            .flatMap(List::stream)
            .distinct()
            .toList();
    List<Partition> ends =
        execution.map(
            starts.size(),
            start ->
                new Descent(starts.get(start), most, sample, loss, execution).run(MOST_ROUNDS));
    Partition best = cheapest(ends.stream().distinct().toList(), sample, loss);
    if (sample == draws) {
      return best;
    }
    long rounds = Math.max(1, Math.min(MOST_ROUNDS, POLISH_WORK / (drawWork * draws.size())));
    return new Descent(best, most, draws, loss, execution).run((int) rounds);
  }

  private static Partition cheapest(
      List<Partition> partitions, DrawnPartitions draws, LossFunction loss) {
    double[] losses = partitions.stream().mapToDouble(p -> loss.expected(p, draws)).toArray();
    int best = 0;
    for (int index = 1; index < losses.length; index++) {
      best = losses[index] < losses[best] ? index : best;
    }
    return partitions.get(best);
  }
}
