package io.panelmix.sampler.exact;

import io.panelmix.model.GammaPrior;
import io.panelmix.sampler.Engine;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.OutOfReachException;

/** Independent draws from exactly the posterior, or a prompt refusal. */
public final class ExactEngine implements Engine {
  static final String NAME = "exact";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Guarantee strongestGuarantee() {
    return Guarantee.PERFECT;
  }

  @Override
  public long memoryBytes(Job job) {
    return job.model().gamma() instanceof GammaPrior.Fixed ? engineFor(job).memoryBytes(job) : 0;
  }

  @Override
  public Plan plan(Job job, Execution execution) {
    return engineFor(job).plan(job, execution);
  }

  private static Engine engineFor(Job job) {
    if (job.model().gamma() instanceof GammaPrior.Hierarchical) {
      throw new OutOfReachException("it needs a fixed gamma.");
    }
    return PriorRoute.fits(job) ? new PriorRoute() : new FixedGammaRoutes();
  }
}
