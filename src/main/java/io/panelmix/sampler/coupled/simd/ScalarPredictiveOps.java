package io.panelmix.sampler.coupled.simd;

import static io.panelmix.sampler.coupled.simd.SimdOps.ONE_BITS;

/** The collapsed arithmetic in plain loops. */
final class ScalarPredictiveOps implements PredictiveOps {
  @Override
  public void predict(
      FactorizedPanel panel, int position, int holder, ComponentTable table, int components) {
    for (int c = 0; c < components; c++) {
      double log = 0;
      for (int run = panel.firstBound[position]; run < panel.firstBound[position + 1]; run += 2) {
        log += log(ratio(panel, run, table, c, c == holder ? -0.5 : 0.5));
      }
      table.logs[c] = log;
    }
  }

  /**
   * A series' own component counts it, so there its factors fall from the count and do not rise.
   */
  private static double ratio(
      FactorizedPanel panel, int run, ComponentTable table, int c, double sign) {
    double above = 1;
    double below = 1;
    int at = panel.itemBounds[run];
    for (; at < panel.itemBounds[run + 1]; at += 2) {
      above *= fourFactors(leastFactor(panel, at, table, c, sign, 2));
      below *= fourFactors(leastFactor(panel, at + 1, table, c, sign, 2));
    }
    for (; at < panel.itemBounds[run + 2]; at += 2) {
      above *= leastFactor(panel, at, table, c, sign, 0.5);
      below *= leastFactor(panel, at + 1, table, c, sign, 0.5);
    }
    return above / below;
  }

  /** All is exact until γ is added, so a tiny γ keeps its digits. */
  private static double leastFactor(
      FactorizedPanel panel, int at, ComponentTable table, int c, double sign, double halfWidth) {
    long factor = panel.factors[at];
    int term = (int) factor;
    return sign * (int) (factor >> 32) - halfWidth + table.terms[term + 1 + c] + table.terms[term];
  }

  /** x (x + 1) (x + 2) (x + 3). */
  private static double fourFactors(double x) {
    double ends = x * (x + 3);
    return ends * (ends + 2);
  }

  @Override
  public void temper(
      ComponentTable table,
      double[] logPrior,
      double[] logReference,
      double beta,
      int holder,
      int components) {
    double peak = peak(table, logPrior, logReference, beta, holder);
    for (int c = 0; c < components; c++) {
      double gap = peak - bits(table, logPrior, logReference, beta, c);
      table.odds[c] =
          ScalarOps.exp2OfMinus(gap < 0 ? 0 : gap < 2 * ODDS_BITS ? gap : 2 * ODDS_BITS)
              * LARGEST_ODDS;
    }
  }

  /** The score in bits of a label with the largest odds. */
  static double peak(
      ComponentTable table, double[] logPrior, double[] logReference, double beta, int holder) {
    return bits(table, logPrior, logReference, beta, holder) + ODDS_BITS;
  }

  private static double bits(
      ComponentTable table, double[] logPrior, double[] logReference, double beta, int c) {
    return table.logs[c] * (beta / LN_2)
        + ((logPrior[c] - logReference[c]) * beta + logReference[c]) * (1 / LN_2);
  }

  /** By the series of 2 artanh(s) for |s| under 0.172. */
  private static double log(double value) {
    double mantissa =
        Double.longBitsToDouble((Double.doubleToRawLongBits(value) & FRACTION_BITS) | ONE_BITS);
    double s = (mantissa - ROOT_2) / (mantissa + ROOT_2);
    double square = s * s;
    double fourth = square * square;
    double even = ((fourth * (2.0 / 13) + 2.0 / 9) * fourth + 2.0 / 5) * fourth + 2;
    double odd = ((fourth * (2.0 / 15) + 2.0 / 11) * fourth + 2.0 / 7) * fourth + 2.0 / 3;
    return (odd * square + even) * s + (Math.getExponent(value) + 0.5) * LN_2;
  }
}
