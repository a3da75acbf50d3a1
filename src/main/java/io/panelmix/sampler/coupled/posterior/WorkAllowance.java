package io.panelmix.sampler.coupled.posterior;

import io.panelmix.sampler.Job;

/**
 * A run's budget in the units of {@link OperationCosts}.
 *
 * @param usual what a hard panel of this size may take; searches and fits get at most shares of it
 * @param dear past this much, a run settles for the least effective size
 * @param limit what it spends at most before it gives up as UNCONVERGED
 */
public record WorkAllowance(double usual, double dear, double limit) {
  // The usual work is a base for small panels, and so many sweeps.
  private static final double USUAL_BASE_WORK = 8e9;
  private static final double USUAL_SWEEPS = 100_000;

  private static final double LARGEST_USUAL_SHARE = 0.5; // Leaves room for a hard panel.
  private static final double DEAR_WORK = 1e9;

  public static WorkAllowance of(Job job, Posterior posterior) {
    double limit = job.allowedWork();
    double sweep = posterior.costs.sweep(posterior.usualComponents());
    double multiple = Math.max(1, job.budget().work());
    double usual = (USUAL_BASE_WORK + USUAL_SWEEPS * sweep) * multiple;
    return new WorkAllowance(
        Math.min(usual, LARGEST_USUAL_SHARE * limit), DEAR_WORK * multiple, limit);
  }

  /** How many things of this cost a share of the usual work pays for, kept within the bounds. */
  public int affords(double share, double cost, int least, int most) {
    return (int) Math.max(least, Math.min(most, share * usual / cost));
  }
}
