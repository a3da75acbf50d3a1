package io.panelmix.sampler.coupled.move;

/**
 * Σ log((to)_n / (from)_n) over some counts n, with few logarithms. The counts share their first
 * factors, and Stirling's formula gives the others. Not safe to share.
 */
final class RisingFactorialRatio {
  /** From here on, the error of Stirling's series is under 1e-11. */
  private static final int SHARED = 8;

  /** Up to here, the error of the series of artanh is under 1e-16 of its value. */
  private static final double LARGEST_ARTANH = 0.03;

  private final double[] above = new double[SHARED + 1];
  private final double[] below = new double[SHARED + 1];

  double log(double from, double to, double[] counts, int first, int length) {
    double rising = 1;
    double before = 1;
    for (int n = 0; n <= SHARED; n++) {
      above[n] = rising;
      below[n] = before;
      rising *= to + n;
      before *= from + n;
    }
    double log = 0;
    double ratio = 1;
    double ends = 1;
    int large = 0;
    for (int at = first; at != first + length; at++) {
      double count = counts[at];
      int shared = Math.min((int) count, SHARED);
      ratio *= above[shared] / below[shared];
      if (count > SHARED) {
        log += stirlingGain(from + count, to - from);
        ends *= (to + count) / (to + SHARED);
        large++;
      }
      if (ratio > 1e100 || ratio < 1e-100 || ends > 1e100) {
        log += Math.log(ratio) + (to - from) * Math.log(ends);
        ratio = 1;
        ends = 1;
      }
    }
    return large == 0
        ? log + (ratio == 1 ? 0 : Math.log(ratio))
        : log
            + Math.log(ratio)
            + (to - from) * Math.log(ends)
            - large * stirlingGain(from + SHARED, to - from);
  }

  /** log Γ(x + step) − log Γ(x), less step · (log(x + step) − 1). */
  private static double stirlingGain(double x, double step) {
    double s = step / (2 * x + step);
    double square = s * s;
    double logRatio =
        Math.abs(s) < LARGEST_ARTANH
            ? s
                * (2
                    + square
                        * (2.0 / 3 + square * (2.0 / 5 + square * (2.0 / 7 + square * (2.0 / 9)))))
            : Math.log((x + step) / x);
    return (x - 0.5) * logRatio + remainder(1 / (x + step)) - remainder(1 / x);
  }

  /** That of Stirling's formula, at the inverse of this. */
  private static double remainder(double inverse) {
    double square = inverse * inverse;
    return inverse
        * (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260 - square * (1.0 / 1680))));
  }
}
