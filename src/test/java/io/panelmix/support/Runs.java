package io.panelmix.support;

import io.panelmix.sampler.Engine;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.Sample;

/** Plans and runs a job in one call. */
public final class Runs {
  private Runs() {}

  public static Sample sample(Engine engine, Job job) {
    return sample(engine, job, 1);
  }

  public static Sample sample(Engine engine, Job job, int threads) {
    try (Execution execution = Execution.quiet(threads)) {
      return engine.plan(job, execution).run();
    }
  }
}
