package io.panelmix.sampler.coupled.move;

import io.panelmix.sampler.WorkCounter;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import io.panelmix.sampler.coupled.simd.PredictiveOps;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;

/**
 * Updates of the labels and γ with the matrices integrated out. A long series shapes its own
 * component's matrix, so only these can move it. They work on one chain state from {@link #begin}
 * to {@link #end}, under the posterior tempered towards a reference. Not safe to share.
 *
 * <p>As algorithm 3 of Radford M. Neal, "Markov chain sampling methods for Dirichlet process
 * mixture models", Journal of Computational and Graphical Statistics 9, 2000, with the update of
 * Jun S. Liu, "Peskun's theorem and a modified discrete-state Gibbs sampler", Biometrika 83, 1996.
 */
public final class CollapsedGibbs {

  private final Posterior posterior;
  private final WorkCounter counter;
  private final PosteriorPredictive predictive;
  private final GammaWalk gammaWalk;
  private final LabelFactors factors;

  private ChainState chain;
  private Reference reference;
  private double gain;

  CollapsedGibbs(Posterior posterior, PredictiveOps ops, WorkCounter counter) {
    this.posterior = posterior;
    this.counter = counter;
    predictive = new PosteriorPredictive(posterior, ops);
    gammaWalk = new GammaWalk(posterior, predictive, counter);

    chain = new ChainState(posterior);
    reference = Reference.prior(posterior.hyperprior);
    factors = new LabelFactors(posterior, chain, reference);
  }

  /** Takes a chain state up. Its counts by cell are stale until {@link #end}. */
  public void begin(ChainState state, Reference q) {
    chain = state;
    reference = q;
    gain = 0;
    predictive.load(state);
    counter.charge(posterior.costs.matrices(state.components) / 12);
  }

  /** Under free weights, this may leave components without series. */
  public void end() {
    for (int c = 0; c < chain.components; c++) {
      predictive.store(c, chain.counts[c]);
    }
  }

  /**
   * log π − log q, in which π lacks the normaliser of the prior of γ, and q that of its own law.
   */
  public double logRatio() {
    counter.charge(posterior.costs.matrices(chain.components) / 2);
    return predictive.logLikelihood()
        + factors.logRatio(chain, reference)
        + posterior.hyperprior.logDensityOfLogs(chain.gamma)
        - reference.gamma().logDensityOfLogs(chain.gamma);
  }

  /** How far sweeps and {@link #renewGamma} have raised that since {@link #begin}. */
  public double gain() {
    return gain;
  }

  /** Updates every label, in rising or falling order. Each order is the other's time reversal. */
  public void sweep(double beta, boolean rising, Variates random) {
    sweep(beta, rising, position -> true, random);
  }

  /** The same for only some positions. */
  public void sweep(double beta, boolean rising, IntPredicate due, Variates random) {
    factors.reset(chain, reference);
    double work = posterior.costs.prediction(chain.components);
    for (int turn = 0; turn < posterior.series; turn++) {
      int position = rising ? turn : posterior.series - 1 - turn;
      if (due.test(position)) {
        relabel(position, beta, random);
        counter.charge(work);
      }
    }
  }

  /** Updates the labels of this many series picked at random. */
  void relabelSome(int count, Variates random) {
    factors.reset(chain, reference);
    double work = posterior.costs.prediction(chain.components);
    for (int turn = 0; turn < count; turn++) {
      relabel(random.below(posterior.series), 1, random);
      counter.charge(work);
    }
  }

  /** Offers every cell of a row a γ from the reference, in rising or falling order. */
  public void renewGamma(int row, double beta, boolean rising, Variates random) {
    gain += gammaWalk.renew(chain.gamma, row, reference.gamma(), beta, rising, random);
  }

  /**
   * Draws the slot counts given the partition, and with them new components without series. The
   * chain state must be at rest, and the likelihood stays as it is.
   */
  public void redrawSlots(ChainState state, Variates random) {
    for (int c = state.components - 1; c >= 0; c--) {
      if (state.size(c) == 0) {
        state.removeEmpty(c);
      }
    }
    int[] sizes = new int[state.components];
    Arrays.setAll(sizes, state::size);
    int[] drawn = posterior.partitionPrior.drawSlots(sizes, random.generator());
    System.arraycopy(drawn, 0, state.slots, 0, sizes.length);
    for (int c = sizes.length; c < drawn.length; c++) {
      state.addEmpty(drawn[c]);
    }
    counter.charge(posterior.costs.slotDraw(sizes.length));
  }

  /**
   * Makes a change to the components between {@link #begin} and {@link #end}, and returns its gain.
   */
  public double between(DoubleSupplier change) {
    end();
    double gained = change.getAsDouble();
    predictive.load(chain);
    return gained;
  }

  public void walkGamma(Variates random) {
    gammaWalk.update(chain.gamma, random);
  }

  /**
   * Sweeps at β = 1, and adds each series' conditional probabilities to its columns. The last
   * column takes all further components.
   */
  public void sweepAndAverage(double[] sums, int columns, Variates random) {
    factors.reset(chain, reference);
    double work = 1.3 * posterior.costs.prediction(chain.components);
    for (int position = 0; position < posterior.series; position++) {
      int own = chain.labels[position];
      factors.leave(own, position);
      double[] logs = predictive.logsWithout(position, own, chain.components);
      double[] odds = predictive.odds(factors, 1, own);
      double others = othersOdds(odds, own);
      for (int c = 0; c < chain.components; c++) {
        sums[position * columns + Math.min(c, columns - 1)] +=
            (c == own ? 1 : odds[c]) / (1 + others);
      }
      settle(position, choose(odds, others, own, random.uniform()), logs);
      counter.charge(work);
    }
  }

  private void relabel(int position, double beta, Variates random) {
    int own = chain.labels[position];
    factors.leave(own, position);
    double[] logs = predictive.logsWithout(position, own, chain.components);
    double[] odds = predictive.odds(factors, beta, own);
    settle(position, choose(odds, othersOdds(odds, own), own, random.uniform()), logs);
  }

  /** The sum of the other labels' odds. The present label's is set to 0. */
  private double othersOdds(double[] odds, int own) {
    odds[own] = 0;
    double sum = 0;
    for (int c = 0; c != chain.components; c++) {
      sum += odds[c];
    }
    return sum;
  }

  /**
   * Another label c with probability odds_c / max(others, others + 1 − odds_c), or else the own.
   */
  private int choose(double[] odds, double others, int own, double uniform) {
    double span = others > 1 ? others : 1;
    double point = uniform * span;
    if (point >= others) {
      return own;
    }
    int chosen = 0;
    while (chosen < chain.components - 1 && point >= odds[chosen]) {
      point -= odds[chosen++];
    }
    double rest = odds[chosen] < 1 ? others + 1 - odds[chosen] : others;
    return point * rest < odds[chosen] * span ? chosen : own;
  }

  private void settle(int position, int chosen, double[] logs) {
    int own = chain.labels[position];
    if (chosen != own) {
      gain += logs[chosen] + factors.logRatio(chosen) - logs[own] - factors.logRatio(own);
      predictive.move(position, own, chosen);
      chain.labels[position] = (byte) chosen;
    }
    factors.join(chosen);
  }
}
