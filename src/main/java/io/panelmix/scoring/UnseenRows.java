package io.panelmix.scoring;

import io.panelmix.math.Memo;
import io.panelmix.math.RowLayout;
import io.panelmix.math.Seed;
import io.panelmix.model.prior.Hyperprior;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.scoring.Mixture.Parameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The contexts that a run never met. No cluster has counts there, so all have the prior's Dirichlet
 * distribution, and such a row says nothing about membership. A hierarchical γ is averaged over a
 * fixed sample of its prior.
 */
final class UnseenRows {
  private static final int SAMPLE = 1024;

  /** The variates drawn for a row whose outcomes differ in their priors. */
  private static final int VARIATES = 1 << 15;

  private final SavedRows rows;
  private final Memo.Pool pool;
  private final boolean scalar;
  private final Map<Like, Mixture> priors = new ConcurrentHashMap<>();

  /** All that a row's prior depends on. */
  private record Like(int width, int stateLeft) {}

  UnseenRows(SavedRows rows, Memo.Pool pool) {
    this.rows = rows;
    this.pool = pool;
    scalar = ModelRows.isScalar(rows.model().gamma());
  }

  double logProbability(long row, int[] counts) {
    Mixture prior = priorOf(row);
    return Mixture.normalise(prior.logLikelihoods(new int[][] {counts})) - Math.log(prior.size());
  }

  double[] next(long row, int[] counts) {
    Mixture prior = priorOf(row);
    double[] weights = prior.logLikelihoods(new int[][] {counts});
    Mixture.normalise(weights);
    return prior.next(0, counts, weights);
  }

  double[] drawGamma(long row, UniformRandomProvider random) {
    Mixture prior = priorOf(row);
    return prior.parameters(random.nextInt(prior.size()), 0);
  }

  private Mixture priorOf(long row) {
    return priors.computeIfAbsent(
        new Like(rows.width(row), scalar ? 0 : rows.stateLeft(row)), this::sample);
  }

  /**
   * Where the outcomes are alike, every rotation of a draw is kept, so that none is favoured by
   * chance.
   */
  private Mixture sample(Like like) {
    int width = like.width();
    Hyperprior prior =
        Hyperprior.of(rows.model().gamma(), width)
            .select(IntStream.range(0, width).map(to -> like.stateLeft() * width + to).toArray());
    int size = prior.isFixed() ? 1 : scalar ? SAMPLE : VARIATES / width;
    int rotations = scalar && !prior.isFixed() ? width : 1;
    UniformRandomProvider random = new Seed(0).child("unseen rows").generator();
    List<Parameters> sample = new ArrayList<>();
    while (sample.size() < size) {
      double[] gamma = prior.draw(random);
      IntStream.range(0, rotations)
          .forEach(
              shift ->
                  sample.add(
                      new Parameters(
                          IntStream.range(0, width)
                              .mapToDouble(to -> gamma[(to + shift) % width])
                              .toArray())));
    }
    return new Mixture(RowLayout.ofWidths(width), sample, pool);
  }
}
