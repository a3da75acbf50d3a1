package io.panelmix.logconcave;

import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Looks for a breach of concavity before any draw is made. Sampling alone evaluates the density
 * only where the envelope has mass, so it would never notice a second mode out in a tail.
 */
final class ShapeProbe {
  private static final int EVEN_POINTS = 64;
  private static final double GROWTH = 1.25;

  /** Distances probed around the centre run from this multiple of the scale to its reciprocal. */
  private static final double NEAREST = 1e-4;

  /** A log density computed as the logarithm of a density loses its digits to underflow here. */
  private static final double UNDERFLOW = Math.log(Double.MIN_NORMAL);

  private static final double LOG_SMALLEST = Math.log(Double.MIN_VALUE);

  private ShapeProbe() {}

  /** Throws {@link NotLogConcaveException} if a grid around the two points shows a breach. */
  static void check(Density density, double from, double to) {
    Knot previous = null;
    for (double x : grid(density, from, to)) {
      Knot knot = density.knotAt(x);
      if (knot.isFinite() && !mayHaveUnderflowed(knot.logValue())) {
        if (previous != null) {
          previous.requireShapeUpTo(knot);
        }
        previous = knot;
      }
    }
  }

  private static boolean mayHaveUnderflowed(double logValue) {
    return logValue < UNDERFLOW && logValue >= LOG_SMALLEST;
  }

  private static NavigableSet<Double> grid(Density density, double from, double to) {
    double left = Double.isFinite(density.lower()) ? density.lower() : from;
    double right = Double.isFinite(density.upper()) ? density.upper() : to;
    NavigableSet<Double> points = new TreeSet<>();
    for (int j = 0; j <= EVEN_POINTS; j++) {
      points.add(left + (right - left) * j / EVEN_POINTS);
    }
    double centre = from / 2 + to / 2;
    double scale = to > from ? to - from : right - left;
    for (double distance = NEAREST; distance < 1 / NEAREST; distance *= GROWTH) {
      points.add(centre - distance * scale);
      points.add(centre + distance * scale);
    }
    return points.subSet(density.lower(), false, density.upper(), false);
  }
}
