package io.panelmix.sampler.coupled.move;

import io.panelmix.math.LogMath;
import io.panelmix.model.prior.Hyperprior;
import io.panelmix.sampler.coupled.posterior.Posterior;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A law q of the labels and γ, given the slot counts. The posterior π is tempered towards it along
 * q^(1−β) π^β.
 *
 * <p>Without a table, the labels follow the prior. With one they are independent, and the first
 * {@code named} components have a column each. Under free weights a last column stands for all the
 * other M − {@code named}, among which the prior's Pólya urn shares those series.
 *
 * @param logLabels by position and column, each position's with a sum of 1
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Reference(Hyperprior gamma, int named, int columns, double @Nullable [] logLabels) {
  /** The prior of the labels, with this law of γ. */
  public static Reference prior(Hyperprior gamma) {
    return new Reference(gamma, 0, 0, null);
  }

  /** The log probability that the urn shares its series among components of these sizes. */
  public double logUrn(Posterior posterior, int[] sizes) {
    int unused = posterior.slots - named;
    double log = -LogMath.logRising(unused * posterior.weightShape, IntStream.of(sizes).sum());
    for (int size : sizes) {
      log += size == 0 ? 0 : Math.log(unused--) + LogMath.logRising(posterior.weightShape, size);
    }
    return log;
  }
}
