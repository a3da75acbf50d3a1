package io.panelmix.logconcave;

import java.util.Arrays;
import java.util.List;

/** The density {@code exp(−Σ x_i²/2 + pull Σ_{i<j} x_i x_j)} on the cube {@code [from, to]^d}. */
record NormalOnBox(int dimension, double pull, double from, double to) implements GibbsTarget {
  @Override
  public double lower(int coordinate) {
    return from;
  }

  @Override
  public double upper(int coordinate) {
    return to;
  }

  @Override
  public Density conditional(int coordinate, double[] state) {
    double mean = pull * (Arrays.stream(state).sum() - state[coordinate]);
    return Density.logConcave(Curve.of(x -> x * (mean - x / 2), x -> mean - x), from, to);
  }

  @Override
  public List<SlopeBounds> slopeBounds(int coordinate) {
    double least = (dimension - 1) * Math.min(pull * from, pull * to);
    double most = (dimension - 1) * Math.max(pull * from, pull * to);
    return List.of(SlopeBounds.ofLogConcave(x -> least - x, x -> most - x));
  }
}
