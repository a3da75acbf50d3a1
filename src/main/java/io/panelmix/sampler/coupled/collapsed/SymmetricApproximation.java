package io.panelmix.sampler.coupled.collapsed;

import io.panelmix.sampler.coupled.jump.Approximation;
import io.panelmix.sampler.coupled.move.MoveSet;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;

/**
 * A marginal approximation under free weights, whose paths may end with any cluster under any name.
 *
 * <p>Where clusters come and go, a long path seldom ends with the names that suit it best, and the
 * plain approximation's proposal then fails. Here names pass between clusters along the path, and
 * at the posterior all namings are equally likely. That needs longer paths, but no fit of each
 * basin.
 */
public final class SymmetricApproximation implements Approximation {
  private static final int STAGES_PER_RENAMING = 4;

  private final Posterior posterior;
  private final MarginalApproximation marginal;

  public SymmetricApproximation(Posterior posterior, MarginalApproximation fitted) {
    this.posterior = posterior;
    marginal =
        fitted.with(
            (chain, gibbs, stage, beta, random) ->
                stage % STAGES_PER_RENAMING == 0
                    ? gibbs.between(
                        () -> Naming.rename(posterior, fitted.reference(), chain, beta, random))
                    : 0);
  }

  @Override
  public int named() {
    return 0;
  }

  /** Every naming must leave a component for each cluster without a name. */
  @Override
  public Labelling match(ChainState chain, int[] order) {
    return chain.components + marginal.named() <= posterior.slots
        ? new Labelling(order, 0)
        : Labelling.NONE;
  }

  @Override
  public double spread() {
    return 1;
  }

  @Override
  public double sweepCost() {
    return marginal.sweepCost();
  }

  @Override
  public double forward(int sweeps, ChainState chain, MoveSet moves, Variates random) {
    double logWeight = marginal.forward(sweeps, chain, moves, random);
    return logWeight - Naming.logCount(marginal.named(), chain.clusters());
  }

  @Override
  public double backward(int sweeps, ChainState chain, MoveSet moves, Variates random) {
    double logNamings = Naming.logCount(marginal.named(), chain.components);
    Naming.nameAtRandom(chain, marginal.named(), random);
    return marginal.backward(sweeps, chain, moves, random) - logNamings;
  }
}
