package io.panelmix.sampler.coupled.collapsed;

import io.panelmix.sampler.coupled.jump.Approximation;
import io.panelmix.sampler.coupled.jump.GammaLawFit;
import io.panelmix.sampler.coupled.jump.StateMean;
import io.panelmix.sampler.coupled.move.MoveSet;
import io.panelmix.sampler.coupled.move.Reference;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The mean of each label's conditional probabilities, over chain states of one basin. Those are
 * matched to the mean, so that labels may switch.
 */
public final class MarginalMean implements StateMean {
  /** Under free weights a smaller cluster comes and goes, so it gets no name. */
  private static final int LEAST_NAMED_SIZE = 4;

  // A larger one keeps its name if its members are this sure of it, or it tells this many nats
  // about them.
  private static final double LEAST_CONFIDENCE = 0.6;
  private static final double LEAST_INFORMATION = 40;
  private static final double INFORMATION_PER_PARAMETER = 2;
  private static final double LARGE_SHARE = 0.1; // Noise is not fitted by so many of the series.

  /** No label gets less, which bounds what one series can weigh against a basin. */
  private static final double LEAST_PROBABILITY = 1e-6;

  private static final int STATES_PER_GAMMA_FIT = 4;

  private final MoveSet moves;
  private final Posterior posterior;
  private final int named;
  private final int columns;
  private final double[] sums;
  private final GammaLawFit gamma;
  private int count;

  public MarginalMean(MoveSet moves, ChainState first) {
    this.moves = moves;
    posterior = moves.posterior;
    gamma = new GammaLawFit(posterior);
    int[] kept =
        IntStream.range(0, first.components)
            .filter(c -> !posterior.freeWeights || first.size(c) >= LEAST_NAMED_SIZE)
            .toArray();
    named = kept.length;
    columns = posterior.freeWeights ? Math.min(named + 1, posterior.slots) : named;
    sums = new double[Math.multiplyExact(posterior.series, columns)];
    // Only a trace of the first labels, for the first match to go by.
    for (int column = 0; column < named; column++) {
      for (int position = 0; position < posterior.series; position++) {
        sums[position * columns + column] =
            first.labels[position] == kept[column] ? LEAST_PROBABILITY : 0;
      }
    }
  }

  @Override
  public void add(ChainState chain, Variates random) {
    if (count++ % STATES_PER_GAMMA_FIT == 0) {
      gamma.add(chain, moves.counter);
    }
    int[] order = random.permutation(chain.components);
    Approximation.Labelling.best(
            MarginalApproximation.terms(posterior, chain, order, named, sums), order, 0)
        .apply(chain);
    moves.collapsed.begin(chain, new Reference(posterior.hyperprior, named, 0, null));
    moves.collapsed.sweepAndAverage(sums, columns, random);
    moves.collapsed.end();
    chain.settle();
  }

  @Override
  public Approximation approximation() {
    int[] lasting =
        IntStream.range(0, named).filter(c -> !posterior.freeWeights || lasts(c)).toArray();
    int width = posterior.freeWeights ? Math.min(lasting.length + 1, posterior.slots) : named;
    int[] merged = new int[columns];
    Arrays.setAll(
        merged,
        c -> Arrays.binarySearch(lasting, c) < 0 ? width - 1 : Arrays.binarySearch(lasting, c));
    double[] logs = new double[posterior.series * width];
    for (int position = 0; position < posterior.series; position++) {
      double[] own = new double[width];
      Arrays.fill(own, count * LEAST_PROBABILITY);
      for (int column = 0; column < columns; column++) {
        own[merged[column]] += sums[position * columns + column];
      }
      double total = Arrays.stream(own).sum();
      for (int column = 0; column < width; column++) {
        logs[position * width + column] = Math.log(own[column] / total);
      }
    }
    return new MarginalApproximation(
        posterior,
        lasting.length,
        logs,
        gamma.law(),
        SweepPlan.byDoubt(logs, lasting.length, width),
        CollapsedPath.FROM_FIT);
  }

  /** A cluster that fits only noise has members in doubt, and tells little about who they are. */
  private boolean lasts(int column) {
    double[] shares =
        IntStream.range(0, posterior.series)
            .mapToDouble(position -> sums[position * columns + column] / count)
            .toArray();
    double size = Arrays.stream(shares).sum();
    double information =
        Arrays.stream(shares)
            .filter(share -> share > 0)
            .map(share -> share * Math.log(share * shares.length / size))
            .sum();
    return size >= LEAST_NAMED_SIZE - 1
        && (StatUtils.sumSq(shares) > LEAST_CONFIDENCE * size
            || information
                > LEAST_INFORMATION
                    + (size > LARGE_SHARE * shares.length
                        ? 0
                        : INFORMATION_PER_PARAMETER * posterior.freeParameters(2)));
  }
}
