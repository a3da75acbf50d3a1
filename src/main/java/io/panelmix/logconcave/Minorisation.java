package io.panelmix.logconcave;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The part {@code ε g(ξ)} that a Gibbs sweep's kernel has in common for every starting state.
 *
 * <p>A sweep draws its last coordinate given new values only, so that factor is common as it
 * stands. Only the <em>leading</em> coordinates, all but the last, are bounded.
 */
final class Minorisation {
  private final GibbsTarget target;
  private final List<ConditionalBounds> bounds;

  Minorisation(GibbsTarget target) {
    requireBox(target);
    this.target = target;
    bounds =
        IntStream.range(0, target.dimension() - 1)
            .mapToObj(i -> new ConditionalBounds(target, i))
            .toList();
    // Bounds that are far too tight give ε near 1, and then no later check would ever run.
    requireCovers(corner(false));
    requireCovers(corner(true));
  }

  private static void requireBox(GibbsTarget target) {
    if (target.dimension() < 1) {
      throw new IllegalArgumentException("the dimension must be positive: " + target.dimension());
    }
    for (int i = 0; i < target.dimension(); i++) {
      double width = target.upper(i) - target.lower(i);
      if (!(width > 0 && Double.isFinite(width))) {
        throw new IllegalArgumentException(
            "coordinate %s needs a finite interval, not %s to %s"
                .formatted(i, target.lower(i), target.upper(i)));
      }
    }
  }

  private double[] corner(boolean upper) {
    double[] corner = new double[target.dimension()];
    Arrays.setAll(corner, i -> upper ? target.upper(i) : target.lower(i));
    return corner;
  }

  private void requireCovers(double[] state) {
    for (int i = 0; i < leading(); i++) {
      bounds.get(i).requireCovers(conditional(i, state));
    }
  }

  /** The number of leading coordinates, which is also the index of the last. */
  int leading() {
    return bounds.size();
  }

  ConditionalBounds bounds(int coordinate) {
    return bounds.get(coordinate);
  }

  Density conditional(int coordinate, double[] state) {
    Density density = target.conditional(coordinate, state.clone());
    if (density.lower() != target.lower(coordinate)
        || density.upper() != target.upper(coordinate)) {
      throw new IllegalArgumentException(
          "the conditional of coordinate " + coordinate + " must span that coordinate's interval");
    }
    return density;
  }

  double logEpsilon() {
    return Math.min(0, bounds.stream().mapToDouble(b -> b.minorant().logMass()).sum());
  }

  /** {@code log(ε g)} at the leading coordinates. */
  double logValue(double[] state) {
    double sum = 0;
    for (int i = 0; i < leading(); i++) {
      sum += bounds.get(i).minorant().logValue(state[i]);
    }
    return sum;
  }

  /** A state whose leading coordinates are drawn from g; the last is still to be drawn. */
  double[] sample(UniformRandomProvider random) {
    double[] state = corner(false);
    for (int i = 0; i < leading(); i++) {
      state[i] = bounds.get(i).minorant().sample(random);
    }
    return state;
  }
}
