package io.panelmix.math;

import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;

/** Arithmetic on numbers that are kept as logarithms. */
public final class LogMath {
  private static final int LONGEST_PRODUCT = 16;
  private static final double STIRLING_FROM = 16;
  private static final double HALF_LOG_2_PI = Math.log(2 * Math.PI) / 2;

  private LogMath() {}

  /** The log of the rising factorial x (x + 1) ... (x + n - 1), for x from 1e-300 to 1e18. */
  public static double logRising(double x, int n) {
    if (n <= LONGEST_PRODUCT) {
      double product = 1;
      for (int j = 0; j < n; j++) {
        product *= x + j;
      }
      return Math.log(product);
    }
    if (x < STIRLING_FROM) {
      return logRising(x, LONGEST_PRODUCT) + logRising(x + LONGEST_PRODUCT, n - LONGEST_PRODUCT);
    }
    return logGammaRise(x, n);
  }

  /**
   * log Γ(x + rise) − log Γ(x), where both arguments are at least 16. Subtracting two log gammas
   * would cancel when x is much larger than the rise.
   */
  public static double logGammaRise(double x, double rise) {
    double end = x + rise;
    return (x - 0.5) * log1p(rise / x) + rise * (Math.log(end) - 1) + stirling(end) - stirling(x);
  }

  /** The remainder of Stirling's formula for log Γ(x); the error is under 2e-16 from x = 16. */
  private static double stirling(double x) {
    return stirlingSeries(1 / (x * x)) / x;
  }

  /** x times that remainder, as a polynomial in y = 1 / x². */
  private static double stirlingSeries(double y) {
    return 1.0 / 12 - y * (1.0 / 360 - y * (1.0 / 1260 - y * (1.0 / 1680 - y / 1188)));
  }

  /**
   * log Γ(x) within 1e-13 (1 + |log Γ(x)|), for x from 1e-9 to 1e13, by Stirling's series at x +
   * 10. The general function of Commons Math takes five times as long.
   */
  public static double fastLogGamma(double x) {
    double ends = x * (x + 9);
    double rising = ends * (ends + 8) * (ends + 14) * (ends + 18) * (ends + 20);
    return logGammaOfLarge(x + 10) - Math.log(rising);
  }

  /** log Γ(x) by Stirling's series, whose error is under 1e-13 from x = 9. */
  private static double logGammaOfLarge(double x) {
    double inverse = 1 / x;
    return (x - 0.5) * Math.log(x)
        - x
        + HALF_LOG_2_PI
        + stirlingSeries(inverse * inverse) * inverse;
  }

  /**
   * log(1 + x) to a few units in the last place, for finite x. The quotient undoes the rounding of
   * 1 + x. Math.log1p is a native call in Java 17, and takes several times as long.
   */
  public static double log1p(double x) {
    double rounded = 1 + x;
    return rounded == 1 ? x : Math.log(rounded) * (x / (rounded - 1));
  }

  public static double logFactorial(int n) {
    return Gamma.logGamma(n + 1.0);
  }

  /** log(exp(a) + exp(b)). */
  public static double logAdd(double a, double b) {
    double larger = Math.max(a, b);
    return larger == Double.NEGATIVE_INFINITY
        ? larger
        : larger + log1p(Math.exp(Math.min(a, b) - larger));
  }

  /** The log of the sum of the exponentials. */
  public static double logSum(double[] logs) {
    double largest = max(logs);
    if (largest == Double.NEGATIVE_INFINITY) {
      return largest;
    }
    double sum = 0;
    for (double log : logs) {
      sum += Math.exp(log - largest);
    }
    return largest + Math.log(sum);
  }

  /** Picks an index with probability proportional to the exponential of its entry. */
  public static int pick(double[] logWeights, UniformRandomProvider random) {
    double logTotal = logSum(logWeights);
    if (!Double.isFinite(logTotal)) {
      throw new IllegalStateException("cannot pick from weights whose log total is " + logTotal);
    }
    double rest = random.nextDouble();
    int lastPossible = 0;
    for (int index = 0; index < logWeights.length && rest >= 0; index++) {
      double probability = Math.exp(logWeights[index] - logTotal);
      if (probability > 0) {
        lastPossible = index;
        rest -= probability;
      }
    }
    return lastPossible;
  }

  /** The largest entry, or minus infinity if there is none. */
  public static double max(double[] values) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      largest = Math.max(largest, value);
    }
    return largest;
  }
}
