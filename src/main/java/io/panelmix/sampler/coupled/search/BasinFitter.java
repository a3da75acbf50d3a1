package io.panelmix.sampler.coupled.search;

import io.panelmix.math.LogMath;
import io.panelmix.sampler.coupled.collapsed.MarginalApproximation;
import io.panelmix.sampler.coupled.collapsed.MarginalMean;
import io.panelmix.sampler.coupled.jump.Approximation;
import io.panelmix.sampler.coupled.jump.Basin;
import io.panelmix.sampler.coupled.jump.BasinAssignment;
import io.panelmix.sampler.coupled.jump.StateMean;
import io.panelmix.sampler.coupled.meanfield.AlignedStateMean;
import io.panelmix.sampler.coupled.move.LocalMoves;
import io.panelmix.sampler.coupled.move.MoveSet;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.OperationCosts;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Turns a starting point into a weighed basin.
 *
 * <p>Sparse cells give a search many shallow optima in one basin. So a chain is first run, and the
 * approximation is made from the chain's averages: a mean-field one on a dense panel with slots,
 * and otherwise a collapsed one.
 *
 * @param steps the local steps spent on burn-in, and again averaging
 * @param paths how many paths weigh the approximation
 * @param sweeps the length of each
 */
record BasinFitter(int steps, int paths, int sweeps) {
  private static final int MEMBERS = 4; // Kept to tell whether two basins are the same.

  /**
   * A start often has a component too many, so a large panel tries merges more often than it will
   * later.
   */
  private static final double SPLITTING_IN_BURN_IN = 5;

  // A path whose labels switched counts for this much, which keeps every mass above zero.
  private static final double LOG_SWITCHED_SHARE = Math.log(0.02);

  // One path that strayed into a heavier basin may raise the log mass by this much at most.
  private static final double MOST_LOG_MASS_EXCESS = 2;

  /** How many fitted basins a list may hold. */
  static int mostBasins(Posterior posterior) {
    return MarginalApproximation.mostListed(
        posterior.suitsMeanField() ? 1 : posterior.series, posterior.slots);
  }

  /** About what fitting one basin is charged. */
  double cost(Posterior posterior, int components) {
    OperationCosts costs = posterior.costs;
    return 2 * steps * LocalMoves.stepCost(posterior, components)
        + (posterior.suitsMeanField()
            ? paths * sweeps * costs.sweep(components)
            : (paths * sweeps + steps) * 1.4 * costs.collapsedSweep(components));
  }

  /** This fitter, cut down if need be to what the work pays for. */
  BasinFitter within(double work, Posterior posterior, int components) {
    double scale = Math.min(1, work / cost(posterior, components));
    return new BasinFitter((int) Math.ceil(steps * scale), paths, (int) Math.ceil(sweeps * scale));
  }

  /** Takes a chain state over, burns it in, and approximates and weighs the basin that it is in. */
  Basin burnInAndFit(ChainState start, MoveSet moves, Variates random) {
    for (int step = 0; step < steps; step++) {
      moves.local.step(start, SPLITTING_IN_BURN_IN, random);
    }
    return fit(start, moves, random);
  }

  Basin fit(ChainState start, MoveSet moves, Variates random) {
    return fitWithin(chainState -> true, start, moves, random);
  }

  /** Takes back every step that leaves the region, so that two basins do not blur. */
  Basin fitWithin(Predicate<ChainState> region, ChainState start, MoveSet moves, Variates random) {
    StateMean mean =
        moves.posterior.suitsMeanField()
            ? new AlignedStateMean(moves, start.components)
            : new MarginalMean(moves, start);
    List<ChainState> members = new ArrayList<>();
    ChainState chainState = start.copy();
    for (int step = steps - 1; step >= 0; step--) {
      ChainState next = chainState.copy();
      moves.local.steadyStep(next, random);
      chainState = region.test(next) ? next : chainState;
      mean.add(chainState, random);
      if (step % (1 + steps / MEMBERS) == 0) {
        members.add(0, chainState.copy());
      }
    }
    return weigh(mean.approximation(), members, moves, random);
  }

  private Basin weigh(
      Approximation approximation, List<ChainState> members, MoveSet moves, Variates random) {
    List<ChainState> pathEnds = new ArrayList<>();
    double[] logWeights = new double[paths];
    double logMass = Double.NEGATIVE_INFINITY;
    for (int path = 0; path < paths; path++) {
      ChainState end = new ChainState(moves.posterior);
      logWeights[path] = approximation.forward(sweeps, end, moves, random);
      int[] labels = end.settle();
      boolean inOrder = new BasinAssignment(List.of(approximation), end, random).gives(0, labels);
      logMass = LogMath.logAdd(logMass, logWeights[path] + (inOrder ? 0 : LOG_SWITCHED_SHARE));
      pathEnds.add(end);
    }
    double meanLogWeight = StatUtils.mean(logWeights);
    double estimate = Math.min(logMass - Math.log(paths), meanLogWeight + MOST_LOG_MASS_EXCESS);
    return new Basin(
        approximation,
        members,
        pathEnds,
        estimate,
        sweeps * StatUtils.variance(logWeights),
        meanLogWeight);
  }
}
