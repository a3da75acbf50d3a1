package io.panelmix.summary.profile;

import io.panelmix.math.ChainStatistics;
import io.panelmix.summary.Estimate;
import io.panelmix.summary.RowEstimate;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/**
 * Turns the values of a quantity over the draws, in their order, into an estimate.
 *
 * @param independent false for draws from Markov chains, whose errors allow for autocorrelation
 */
public record Estimator(double credibleMass, boolean independent) {
  Estimate estimate(double[] values) {
    Percentile quantiles = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    quantiles.setData(values);
    return new Estimate(
        StatUtils.mean(values),
        quantiles.evaluate(50 * (1 - credibleMass)),
        quantiles.evaluate(50 * (1 + credibleMass)),
        error(values));
  }

  /**
   * For a quantity that moves in steps, whose two quantiles can be the same step beside the mean.
   */
  Estimate spanningMean(double[] values) {
    Estimate plain = estimate(values);
    return new Estimate(
        plain.mean(),
        Math.min(plain.low(), plain.mean()),
        Math.max(plain.high(), plain.mean()),
        plain.error());
  }

  static RowEstimate row(int count, List<Estimate> cells) {
    return new RowEstimate(
        count,
        cells.stream().map(Estimate::mean).toList(),
        cells.stream().map(Estimate::low).toList(),
        cells.stream().map(Estimate::high).toList(),
        cells.stream().map(Estimate::error).toList());
  }

  /** The Monte Carlo standard error of the mean. */
  public double error(double[] values) {
    return values.length < 2
        ? Double.NaN
        : Math.sqrt(StatUtils.variance(values) / effectiveDraws(values));
  }

  private double effectiveDraws(double[] values) {
    return independent ? values.length : ChainStatistics.effectiveSampleSize(values);
  }
}
