package io.panelmix.logconcave;

import java.util.ArrayList;
import java.util.List;

/**
 * The density of one Gibbs move: a product of normalised conditionals.
 *
 * <p>The normalising constants are never computed. Each lies between the masses of a hull's squeeze
 * and envelope, and the hulls are refined only until a comparison is decided.
 */
final class KernelDensity {
  /** A bracket on the logarithm that is this narrow counts as the value itself. */
  private static final double RESOLUTION = 1e-10;

  /** The room that checks of a bound leave for rounding in the bound itself. */
  private static final double TOLERANCE = 1e-7;

  private final List<Hull> hulls = new ArrayList<>();
  private double logUnnormalised;

  /** Multiplies by a conditional whose log density at the new point is {@code logValue}. */
  void multiply(Hull hull, double logValue) {
    hulls.add(hull);
    logUnnormalised += logValue;
  }

  /** Whether the log density is above {@code level}. */
  boolean exceeds(double level) {
    while (logLowerBound() <= level) {
      double upper = logUpperBound();
      boolean resolved = upper <= level || upper - logLowerBound() < RESOLUTION + rounding();
      if (resolved || !loosest().refine()) {
        return false;
      }
    }
    return true;
  }

  /** Whether the hulls as they stand show the log density to be above a bound. */
  boolean isSeenAbove(double logBound) {
    return logLowerBound() > logBound + TOLERANCE + rounding();
  }

  /** Whether the hulls as they stand show the log density to be below a bound. */
  boolean isSeenBelow(double logBound) {
    return logUpperBound() < logBound - TOLERANCE - rounding();
  }

  private double rounding() {
    return hulls.stream().mapToDouble(Hull::rounding).sum();
  }

  private double logLowerBound() {
    double bound = logUnnormalised;
    for (Hull hull : hulls) {
      bound -= hull.envelope().logMass();
    }
    return bound;
  }

  private double logUpperBound() {
    double bound = logUnnormalised;
    for (Hull hull : hulls) {
      bound -= hull.squeeze().logMass();
    }
    return bound;
  }

  private Hull loosest() {
    Hull loosest = hulls.get(0);
    for (Hull hull : hulls) {
      if (gap(hull) > gap(loosest)) {
        loosest = hull;
      }
    }
    return loosest;
  }

  private static double gap(Hull hull) {
    return hull.envelope().logMass() - hull.squeeze().logMass();
  }
}
