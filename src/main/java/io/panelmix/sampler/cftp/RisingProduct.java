package io.panelmix.sampler.cftp;

import io.panelmix.logconcave.Curve;
import io.panelmix.model.LogMath;
import java.util.Arrays;
import java.util.stream.IntStream;

/** {@code Σ_l log (x)_{n_l}} for some counts n_l: increasing and concave for positive x. */
final class RisingProduct implements Curve {
  /** This many factors of each rising factorial are multiplied out; series give the rest. */
  private static final int HEAD = 16;

  private static final double LARGEST_PRODUCT = 1e200;

  private final double[] offsets;
  private final int[] tails;

  RisingProduct(IntStream counts) {
    int[] all = counts.toArray();
    offsets =
        Arrays.stream(all)
            .flatMap(count -> IntStream.range(0, Math.min(count, HEAD)))
            .asDoubleStream()
            .toArray();
    tails = Arrays.stream(all).map(count -> count - HEAD).filter(tail -> tail > 0).toArray();
  }

  /** Only each count's first factor can be below 1, so twenty counts cannot underflow. */
  @Override
  public double value(double x) {
    double log = 0;
    double product = 1;
    for (double offset : offsets) {
      product *= x + offset;
      if (product > LARGEST_PRODUCT) {
        log += Math.log(product);
        product = 1;
      }
    }
    for (int tail : tails) {
      log += LogMath.logRising(x + HEAD, tail);
    }
    return offsets.length == 0 ? 0 : log + Math.log(product);
  }

  @Override
  public double slope(double x) {
    double slope = 0;
    for (double offset : offsets) {
      slope += 1 / (x + offset);
    }
    double start = x + HEAD;
    for (int tail : tails) {
      slope += Math.log1p(tail / start) + logMinusDigamma(start) - logMinusDigamma(start + tail);
    }
    return slope;
  }

  /** {@code log x − ψ(x)} by its asymptotic series, whose error is under 1e-16 from x = 16. */
  private static double logMinusDigamma(double x) {
    double y = 1 / (x * x);
    return 0.5 / x + y * (1.0 / 12 - y * (1.0 / 120 - y * (1.0 / 252 - y * (1.0 / 240 - y / 132))));
  }
}
