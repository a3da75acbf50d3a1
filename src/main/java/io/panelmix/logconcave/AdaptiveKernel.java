package io.panelmix.logconcave;

import io.panelmix.logconcave.CouplerListener.Stage;
import org.apache.commons.rng.UniformRandomProvider;

/** The Gibbs kernel, drawn one conditional after another by adaptive rejection sampling. */
final class AdaptiveKernel implements GibbsKernel {
  private final Minorisation minorisation;

  AdaptiveKernel(Minorisation minorisation) {
    this.minorisation = minorisation;
  }

  @Override
  public KernelDensity move(
      double[] state, UniformRandomProvider random, CouplerListener listener) {
    KernelDensity density = new KernelDensity();
    for (int i = 0; i < minorisation.leading(); i++) {
      Density conditional = minorisation.conditional(i, state);
      AdaptiveRejectionSampler sampler = AdaptiveRejectionSampler.ofProved(conditional);
      state[i] = sampler.sample(random);
      listener.proposals(Stage.ADAPTIVE, 1, sampler.rejections());
      minorisation.bounds(i).requireCovers(conditional, state[i]);
      density.multiply(sampler.hull(), conditional.logValue(state[i]));
    }
    return density;
  }

  @Override
  public double logProposalsPerMove() {
    return 0;
  }
}
