package io.panelmix.support;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Tests of fit that the suites share. */
public final class Statistics {
  /** The share of seeds on which one statistical check rejects a correct sampler. */
  public static final double FALSE_ALARM = 1e-4;

  private static final double REFERENCE_PRECISION = 1e-9;

  private Statistics() {}

  /** The two-sided p-value of this many hits. */
  public static double binomialPValue(long hits, int trials, double probability) {
    double p = Math.min(Math.max(probability, REFERENCE_PRECISION), 1 - REFERENCE_PRECISION);
    double below = new BinomialDistribution(null, trials, p).cumulativeProbability((int) hits);
    double above =
        new BinomialDistribution(null, trials, 1 - p).cumulativeProbability(trials - (int) hits);
    return 2 * Math.min(below, above);
  }

  /** A bound on the Kolmogorov–Smirnov p-value, by the Dvoretzky–Kiefer–Wolfowitz inequality. */
  public static double fitPValue(double[] values, DoubleUnaryOperator cdf) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int n = sorted.length;
    double gap = 0;
    for (int rank = 0; rank < n; rank++) {
      double expected = cdf.applyAsDouble(sorted[rank]);
      gap = Math.max(gap, Math.max(expected - (double) rank / n, (rank + 1.0) / n - expected));
    }
    return 2 * Math.exp(-2 * n * gap * gap);
  }

  /** How many standard errors the mean of independent values lies from the expected one. */
  public static double zScore(double[] values, double expectedMean) {
    DescriptiveStatistics sample = new DescriptiveStatistics(values);
    return Math.abs(sample.getMean() - expectedMean)
        / Math.sqrt(sample.getVariance() / values.length);
  }
}
