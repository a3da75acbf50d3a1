package io.panelmix.summary;

/**
 * A posterior mean with its equal-tailed credible interval.
 *
 * @param error the Monte Carlo standard error of the mean; NaN for a single draw
 */
public record Estimate(double mean, double low, double high, double error) {}
