package io.panelmix.sampler.coupled.collapsed;

import io.panelmix.math.CumulativeWeights;
import io.panelmix.model.Partition;
import io.panelmix.model.prior.Hyperprior;
import io.panelmix.sampler.coupled.jump.Approximation;
import io.panelmix.sampler.coupled.move.MoveSet;
import io.panelmix.sampler.coupled.move.Reference;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The prior of the labels, with a fitted law of γ. It knows nothing of any basin, so its paths are
 * long, but they can end in all of them.
 *
 * <p>Where each slot holds many series, the labels pin the slot counts. Those are then given.
 */
public final class PriorApproximation implements Approximation {
  /** On more series, paths from the prior are too long to be worth a try. */
  public static final int MOST_SERIES = 2500;

  private final Posterior posterior;

  /** In rising order; empty if they follow their prior. */
  private final int[] slots;

  private final double logConstant;
  private final double slotWork;
  private final CollapsedPath path;

  private PriorApproximation(Posterior posterior, int[] slots, int components, Hyperprior gamma) {
    this.posterior = posterior;
    this.slots = slots;
    double log =
        gamma.logNormaliser() + (slots.length == 0 ? 0 : posterior.partitionPrior.logConstant());
    // A chain state takes one of the labellings that keep the slot counts, which q treats alike.
    for (int c = 0, equal = 0; c < slots.length; c++) {
      equal = c > 0 && slots[c] == slots[c - 1] ? equal + 1 : 1;
      log += posterior.logPrior(0, slots[c]) - Math.log(equal);
    }
    logConstant = log;
    boolean redraws = slots.length == 0 && !posterior.freeWeights;
    int period =
        (int)
            Math.ceil(
                posterior.costs.slotDraw(components) / posterior.costs.collapsedSweep(components));
    slotWork = redraws ? posterior.costs.slotDraw(components) / period : 0;
    CollapsedPath.ComponentUpdate redraw =
        (chain, gibbs, stage, beta, random) ->
            stage % period != 0
                ? 0
                : gibbs.between(
                    () -> {
                      gibbs.redrawSlots(chain, random);
                      return 0;
                    });
    path =
        new CollapsedPath(
            posterior,
            Reference.prior(gamma),
            components,
            SweepPlan.EVERY_SERIES,
            redraws ? redraw : CollapsedPath.ComponentUpdate.NONE,
            CollapsedPath.FROM_PRIOR);
  }

  /** With the slot counts or the free weights from their prior, for about this many components. */
  public static PriorApproximation whole(Posterior posterior, int components, Hyperprior gamma) {
    return new PriorApproximation(posterior, new int[0], components, gamma);
  }

  public static PriorApproximation given(Posterior posterior, int[] slots, Hyperprior gamma) {
    return new PriorApproximation(
        posterior, Arrays.stream(slots).sorted().toArray(), slots.length, gamma);
  }

  /** Whether a slot's worth of series is more than the sizes of the clusters vary by chance. */
  public static boolean pinsSlots(Posterior posterior) {
    return !posterior.freeWeights && 2 * posterior.series > posterior.slots * posterior.slots;
  }

  @Override
  public int named() {
    return 0;
  }

  @Override
  public Labelling match(ChainState chain, int[] order) {
    return slots.length == 0 || Arrays.equals(chain.sortedSlots(), slots)
        ? new Labelling(order, 0)
        : Labelling.NONE;
  }

  @Override
  public double spread() {
    return 1;
  }

  @Override
  public double sweepCost() {
    return path.sweepCost() + slotWork;
  }

  @Override
  public double forward(int sweeps, ChainState chain, MoveSet moves, Variates random) {
    chain.components = 0;
    if (slots.length == 0) {
      Partition drawn = posterior.partitionPrior.draw(posterior.series, random.generator());
      IntStream.range(0, drawn.clusterCount()).forEach(c -> chain.addEmpty(1));
      chain.allocate(drawn::label);
      if (!posterior.freeWeights) {
        moves.collapsed.redrawSlots(chain, random);
      }
    } else {
      Arrays.stream(slots).forEach(chain::addEmpty);
      double[] totals = CumulativeWeights.inPlace(Arrays.stream(slots).asDoubleStream().toArray());
      chain.allocate(position -> CumulativeWeights.pick(totals, random.uniform()));
    }
    System.arraycopy(path.q().gamma().draw(random.generator()), 0, chain.gamma, 0, posterior.cells);
    return logConstant + path.anneal(sweeps, true, chain, moves.collapsed, random);
  }

  @Override
  public double backward(int sweeps, ChainState chain, MoveSet moves, Variates random) {
    return logConstant + path.anneal(sweeps, false, chain, moves.collapsed, random);
  }
}
