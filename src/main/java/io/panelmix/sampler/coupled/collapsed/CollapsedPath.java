package io.panelmix.sampler.coupled.collapsed;

import io.panelmix.sampler.coupled.move.CollapsedGibbs;
import io.panelmix.sampler.coupled.move.Reference;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import java.util.function.DoubleUnaryOperator;

/**
 * Anneals between a reference q and the posterior π along q^(1−β) π^β, with the matrices integrated
 * out. A stage updates the labels, then some rows of γ, and then the components.
 *
 * @param components about how many a path has, for its cost
 * @param schedule β, as a function of the share of the path that is done
 */
record CollapsedPath(
    Posterior posterior,
    Reference q,
    int components,
    SweepPlan plan,
    ComponentUpdate update,
    DoubleUnaryOperator schedule) {
  /** The likelihood of long series takes hold at a small β. */
  static final DoubleUnaryOperator FROM_PRIOR = done -> done * done;

  /** The slow directions of a basin open up near β = 1. */
  static final DoubleUnaryOperator FROM_FIT = done -> 1 - Math.pow(1 - done, 3);

  private static final double GAMMA_WORK_IN_SWEEPS = 0.4; // γ settles faster than the labels do.
  private static final int LONGEST_GAMMA_PERIOD = 6;

  /**
   * A reversible update of the slot counts or the names at one stage. It returns the gain in log π
   * − log q.
   */
  @FunctionalInterface
  interface ComponentUpdate {
    ComponentUpdate NONE = (chain, gibbs, stage, beta, random) -> 0;

    double apply(ChainState chain, CollapsedGibbs gibbs, int stage, double beta, Variates random);
  }

  /**
   * Anneals forward from a draw of q, or backward to q. The log weight lacks the normaliser of q's
   * law of γ, and q's density of the slot counts at the start.
   */
  double anneal(
      int sweeps, boolean forward, ChainState chain, CollapsedGibbs gibbs, Variates random) {
    gibbs.begin(chain, q);
    double logWeight = gibbs.logRatio();
    double componentGain = 0;
    for (int turn = 1; turn <= sweeps; turn++) {
      int stage = forward ? turn : sweeps + 1 - turn;
      double beta = beta(stage, sweeps);
      if (forward) {
        gibbs.sweep(beta, true, plan.dueAt(stage), random);
        renewGamma(stage, beta, true, gibbs, random);
        componentGain += update.apply(chain, gibbs, stage, beta, random);
      } else {
        componentGain += update.apply(chain, gibbs, stage, beta, random);
        renewGamma(stage, beta, false, gibbs, random);
        gibbs.sweep(beta, false, plan.dueAt(stage), random);
      }
      // The state now stands for the step of β that follows this stage in the path's direction.
      logWeight +=
          (gibbs.gain() + componentGain)
              * Math.abs(beta(forward ? stage + 1 : stage - 1, sweeps) - beta);
    }
    gibbs.end();
    return logWeight;
  }

  double sweepCost() {
    return labelCost() + gammaCost() / gammaPeriod();
  }

  private double beta(int stage, int sweeps) {
    return schedule.applyAsDouble(stage / (sweeps + 1.0));
  }

  private void renewGamma(
      int stage, double beta, boolean rising, CollapsedGibbs gibbs, Variates random) {
    int rows = posterior.hyperprior.isFixed() ? 0 : posterior.layout.rowCount();
    int period = gammaPeriod();
    for (int turn = 0; turn < rows; turn++) {
      int row = rising ? turn : rows - 1 - turn;
      if ((row + stage) % period == 0) {
        gibbs.renewGamma(row, beta, rising, random);
      }
    }
  }

  /** Each row of γ is renewed once in this many stages. */
  private int gammaPeriod() {
    double ratio = gammaCost() / (GAMMA_WORK_IN_SWEEPS * labelCost());
    return (int) Math.max(1, Math.min(LONGEST_GAMMA_PERIOD, Math.round(ratio)));
  }

  private double labelCost() {
    return plan.share * posterior.costs.collapsedSweep(components);
  }

  private double gammaCost() {
    return posterior.hyperprior.isFixed()
        ? 0
        : posterior.cells * posterior.costs.gammaCell(components);
  }
}
