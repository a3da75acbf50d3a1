package io.panelmix.sampler.coupled.simd;

/**
 * The arithmetic of collapsed updates, with one component in each lane. As with {@link SimdOps},
 * every implementation gives the same bits.
 */
public interface PredictiveOps {
  long FRACTION_BITS = (1L << 52) - 1;

  /** With an integer in its low bits, this double is that much above 2^52. */
  double INTEGER_CARRIER = 0x1p52;

  double BIASED_CARRIER = INTEGER_CARRIER + Double.MAX_EXPONENT;
  double LN_2 = 0.6931471805599453;
  double ROOT_2 = 1.4142135623730951;

  /** Odds are kept between 2 to minus this and 2 to this, so that their products are normal. */
  double ODDS_BITS = 400;

  double LARGEST_ODDS = 0x1p400;

  /**
   * Sets the table's logs to the product of the items of the series at this position, for the first
   * components. The series is left out of the holder, which is −1 if it has none.
   */
  void predict(
      FactorizedPanel panel, int position, int holder, ComponentTable table, int components);

  /**
   * Sets the table's odds to exp(s_c − s_holder), where s = β (log + logPrior − logReference) +
   * logReference.
   */
  void temper(
      ComponentTable table,
      double[] logPrior,
      double[] logReference,
      double beta,
      int holder,
      int components);
}
