package io.panelmix.logconcave;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The posterior of an intercept and a slope, under a flat prior on {@code [-2, 2]²}. */
final class LogisticRegression implements GibbsTarget {
  static final double REACH = 2;

  private static final int PARTS = 4;
  private static final double[][] DESIGN = {
    {1, -0.8}, {1, -0.3}, {1, 0.1}, {1, 0.4}, {1, 0.6}, {1, 0.9}, {1, 1.2}, {1, 1.5}
  };
  private static final int[] OUTCOMES = {0, 1, 0, 0, 1, 1, 0, 1};

  static double logJoint(double[] beta) {
    double sum = 0;
    for (int n = 0; n < DESIGN.length; n++) {
      double predictor = DESIGN[n][0] * beta[0] + DESIGN[n][1] * beta[1];
      sum += OUTCOMES[n] * predictor - Math.log1p(Math.exp(predictor));
    }
    return sum;
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public double lower(int coordinate) {
    return -REACH;
  }

  @Override
  public double upper(int coordinate) {
    return REACH;
  }

  @Override
  public Density conditional(int coordinate, double[] state) {
    double other = state[1 - coordinate];
    DoubleUnaryOperator log =
        x -> logJoint(coordinate == 0 ? new double[] {x, other} : new double[] {other, x});
    return Density.logConcave(
        Curve.of(log, x -> score(coordinate, x, other, other, -1)), -REACH, REACH);
  }

  @Override
  public List<SlopeBounds> slopeBounds(int coordinate) {
    double width = 2 * REACH / PARTS;
    return IntStream.range(0, PARTS)
        .mapToObj(part -> boundsFor(coordinate, part * width - REACH, (part + 1) * width - REACH))
        .toList();
  }

  private static SlopeBounds boundsFor(int coordinate, double from, double to) {
    return SlopeBounds.ofLogConcave(
        x -> score(coordinate, x, from, to, -1), x -> score(coordinate, x, from, to, 1));
  }

  /** Each term is monotone in the other coefficient, so its extreme is at one of the two ends. */
  private static double score(int coordinate, double x, double from, double to, int side) {
    double sum = 0;
    for (int n = 0; n < DESIGN.length; n++) {
      sum +=
          side * Math.max(side * term(n, coordinate, x, from), side * term(n, coordinate, x, to));
    }
    return sum;
  }

  private static double term(int n, int coordinate, double x, double other) {
    double predictor = DESIGN[n][coordinate] * x + DESIGN[n][1 - coordinate] * other;
    return DESIGN[n][coordinate] * (OUTCOMES[n] - 1 / (1 + Math.exp(-predictor)));
  }
}
