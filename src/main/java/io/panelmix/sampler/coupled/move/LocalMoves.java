package io.panelmix.sampler.coupled.move;

import io.panelmix.sampler.WorkCounter;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.OperationCosts;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;

/** The moves between jumps, mixed so that none takes most of the time. */
public final class LocalMoves {
  private static final int MOST_SWEEPS = 16; // Leaves time for the other moves.
  private static final int SERIES_PER_SWEEP = 32; // On few, collapsed updates do better.
  private static final int LEAST_SWEEPS_ALONE =
      4; // With fewer, every label is also updated collapsed.
  private static final int LEAST_COLLAPSED_SERIES = 64; // Enough to move long series.
  private static final double COLLAPSED_SHARE_IF_FREE = 0.25; // Only those updates start clusters.
  private static final int SPLIT_MERGE_ATTEMPTS = 6; // They share one MergeProposal.

  // On more series splits seldom succeed, though more often under free weights.
  private static final double ALWAYS_SPLIT_SERIES = 300;
  private static final double ALWAYS_SPLIT_SERIES_IF_FREE = 1000;

  private static final double ALWAYS_DRAW_SLOTS_SQUARED = 256; // The cost grows as M².

  private final Posterior posterior;
  private final ConditionalGibbs conditional;
  private final CollapsedGibbs collapsed;
  private final SplitMerge splitMerge;

  LocalMoves(
      Posterior posterior,
      Sweeper sweeper,
      CollapsedGibbs collapsed,
      SplitMerge splitMerge,
      WorkCounter counter) {
    this.posterior = posterior;
    this.collapsed = collapsed;
    this.splitMerge = splitMerge;

    conditional = new ConditionalGibbs(posterior, sweeper, counter);
  }

  /**
   * One of every move. Conditional sweeps do the work on many series, and collapsed ones on few.
   */
  public void step(ChainState chain, Variates random) {
    step(chain, 1, random);
  }

  /** The same, with splits and merges in this multiple of the usual share of steps. */
  public void step(ChainState chain, double splitting, Variates random) {
    if (random.uniform() < splitting * splitMergeShare(posterior)) {
      splitMerge.splitOrMerge(chain, SPLIT_MERGE_ATTEMPTS, random);
      splitMerge.resplit(chain, random);
    }
    steadyStep(chain, random);
    if (random.uniform() < slotDrawShare(posterior)) {
      collapsed.redrawSlots(chain, random);
    }
  }

  /** Only the moves of labels and γ, so that the chain states can be averaged. */
  public void steadyStep(ChainState chain, Variates random) {
    chain.rearrange(random.permutation(chain.components));
    int sweeps = sweeps(posterior, chain.components);
    if (sweeps > 0) {
      conditional.run(chain, sweeps, random);
    }
    collapsed.begin(chain, Reference.prior(posterior.hyperprior));
    // Under free weights these updates change the number of components, so it must not steer them.
    int series = collapsedSeries(posterior);
    if (series == posterior.series) {
      collapsed.sweep(1, true, random);
    } else {
      collapsed.relabelSome(series, random);
    }
    collapsed.walkGamma(random);
    collapsed.end();
    chain.settle();
  }

  /** About the sweeps of either kind in a step. */
  public static int sweepsPerStep(Posterior posterior) {
    return Math.max(1, sweeps(posterior, posterior.slots));
  }

  /** About what a step is charged. */
  public static double stepCost(Posterior posterior, int components) {
    OperationCosts costs = posterior.costs;
    double allocated =
        (4.0 + SPLIT_MERGE_ATTEMPTS / 2.0) * posterior.series / Math.max(components, 2);
    double splitting =
        1.2 * allocated * costs.prediction(2) + costs.matrices(components * components) / 4;
    return sweeps(posterior, components) * costs.sweep(components)
        + splitMergeShare(posterior) * splitting
        + collapsedSeries(posterior) * costs.prediction(components)
        + (posterior.hyperprior.isFixed() ? 0 : 1.5 * posterior.cells * costs.gammaCell(components))
        + slotDrawShare(posterior) * costs.slotDraw(components);
  }

  /** On sparse rows, one conditional sweep is still worth its offer of a slot. */
  private static int sweeps(Posterior posterior, int components) {
    if (components == 1 || posterior.series < SERIES_PER_SWEEP) {
      return 0;
    }
    boolean canTransfer = !posterior.freeWeights && components < posterior.slots;
    return sweepsPay(posterior)
        ? Math.min(posterior.series / SERIES_PER_SWEEP, MOST_SWEEPS)
        : canTransfer ? 1 : 0;
  }

  /** With many cells, conditional sweeps cost more than collapsed ones and mix worse. */
  private static boolean sweepsPay(Posterior posterior) {
    int components = posterior.usualComponents();
    return 3 * posterior.costs.sweep(components) < posterior.costs.collapsedSweep(components);
  }

  private static int collapsedSeries(Posterior posterior) {
    if (!sweepsPay(posterior) || posterior.series < LEAST_SWEEPS_ALONE * SERIES_PER_SWEEP) {
      return posterior.series;
    }
    int some = posterior.freeWeights ? (int) (COLLAPSED_SHARE_IF_FREE * posterior.series) : 0;
    return Math.min(
        posterior.series, Math.max(Math.max(LEAST_COLLAPSED_SERIES, some), 2 * posterior.cells));
  }

  /** The share of steps with splits and merges. */
  private static double splitMergeShare(Posterior posterior) {
    return Math.min(
        1,
        (posterior.freeWeights ? ALWAYS_SPLIT_SERIES_IF_FREE : ALWAYS_SPLIT_SERIES)
            / posterior.series);
  }

  /** The share of steps that draw all slot counts. */
  private static double slotDrawShare(Posterior posterior) {
    return posterior.freeWeights
        ? 0
        : Math.min(1, ALWAYS_DRAW_SLOTS_SQUARED / (posterior.slots * posterior.slots));
  }
}
