package io.panelmix.logconcave;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Piecewise linear bounds on a log density, which tighten as knots are added.
 *
 * <p>A concave function lies below its tangents and above its chords, and a convex one the other
 * way round. So the <em>envelope</em> is the concave part's tangents plus the convex part's chords,
 * and the <em>squeeze</em> is the concave part's chords plus the convex part's tangents.
 */
final class Hull {
  /** How far the log density must fall over the last step into an unbounded tail. */
  private static final double TAIL_FALL = 0.25;

  private static final Comparator<Knot> BY_POSITION = (a, b) -> (int) Math.signum(a.x() - b.x());

  private final Density density;
  private final List<Knot> knots = new ArrayList<>();
  private double lower;
  private double upper;
  private @Nullable PiecewiseExponential envelope;
  private @Nullable PiecewiseExponential squeeze;

  Hull(Density density, double... starts) {
    this.density = density;
    lower = density.lower();
    upper = density.upper();
    if (!density.isLogConcave()) {
      addStart(lower);
      addStart(upper);
    }
    for (double start : starts) {
      addStart(start);
    }
    if (starts.length == 0) {
      addStart(density.interiorPoint());
    }
    reachIntoTail(-1);
    reachIntoTail(1);
  }

  private void addStart(double x) {
    if (!(x >= density.lower() && x <= density.upper())) {
      throw new IllegalArgumentException(
          "the start " + x + " is not between " + density.lower() + " and " + density.upper());
    }
    Knot knot = density.knotAt(x);
    if (!knot.isFinite()) {
      throw new IllegalArgumentException(
          "the log density and its slope must be finite at the start " + x);
    }
    insert(knot);
  }

  /** Steps outwards until the outermost tangent falls, so that the envelope has finite mass. */
  private void reachIntoTail(int direction) {
    double step = last().x() > first().x() ? last().x() - first().x() : 1;
    while (Double.isInfinite(direction < 0 ? lower : upper)) {
      Knot outermost = direction < 0 ? first() : last();
      if (direction * outermost.concaveSlope() * step < -TAIL_FALL) {
        return;
      }
      double x = outermost.x() + direction * step;
      if (Double.isInfinite(x)) {
        throw new IllegalArgumentException(
            "the density has no finite integral: it does not fall towards " + x);
      }
      add(x);
      step *= 2;
    }
  }

  /** Evaluates the log density at {@code x}, tightens the bounds with it, and returns it. */
  double add(double x) {
    Knot knot = density.knotAt(x);
    if (knot.isFinite()) {
      insert(knot);
      return knot.logValue();
    }
    boolean atEnd = x == lower || x == upper;
    boolean vanishes = knot.logValue() == Double.NEGATIVE_INFINITY;
    if (atEnd && knot.logValue() != Double.POSITIVE_INFINITY) {
      // No tangent exists here, so move towards the end by halves instead.
      double halfway = x / 2 + (x == lower ? first() : last()).x() / 2;
      if (halfway != x) {
        add(halfway);
      }
      return Double.NEGATIVE_INFINITY;
    }
    if (vanishes && (x < first().x() || x > last().x())) {
      endSupportAt(x);
      return Double.NEGATIVE_INFINITY;
    }
    throw new NotLogConcaveException(
        "at " + x + " the log density is " + knot.logValue() + ", slope " + density.logSlope(x));
  }

  /** A log-concave density is positive on an interval, so nothing lies beyond a zero. */
  private void endSupportAt(double x) {
    if (x < first().x()) {
      lower = x;
    } else {
      upper = x;
    }
    envelope = null;
  }

  private void insert(Knot knot) {
    int at = firstKnotFrom(knot.x());
    if (at < knots.size()) {
      if (knots.get(at).x() == knot.x()) {
        return;
      }
      knot.requireShapeUpTo(knots.get(at));
    }
    if (at > 0) {
      knots.get(at - 1).requireShapeUpTo(knot);
    }
    knots.add(at, knot);
    envelope = null;
    squeeze = null;
  }

  private int firstKnotFrom(double x) {
    int found = Collections.binarySearch(knots, new Knot(x, 0, 0, 0, 0), BY_POSITION);
    return found < 0 ? -found - 1 : found;
  }

  /**
   * Halves every gap of a bounded interval. With knots at its ends too, that brings the masses of
   * the envelope and the squeeze about four times closer.
   */
  void refine() {
    List<Knot> old = List.copyOf(knots);
    if (lower < first().x()) {
      add(lower);
    }
    for (int j = 1; j < old.size(); j++) {
      add(old.get(j - 1).x() / 2 + old.get(j).x() / 2);
    }
    if (upper > last().x()) {
      add(upper);
    }
  }

  /** A function that is nowhere below the density. */
  PiecewiseExponential envelope() {
    if (envelope == null) {
      var pieces = new PiecewiseExponential.Builder(lower, 2 * knots.size());
      lineTo(pieces, first().x(), first(), first().concaveSlope());
      for (int j = 1; j < knots.size(); j++) {
        Knot a = knots.get(j - 1);
        Knot b = knots.get(j);
        double chord = (b.convex() - a.convex()) / (b.x() - a.x());
        tangents(pieces, a, a.concaveSlope() + chord, b, b.concaveSlope() + chord);
      }
      lineTo(pieces, upper, last(), last().concaveSlope());
      envelope = pieces.build();
    }
    return envelope;
  }

  /** A function that is nowhere above the density. */
  PiecewiseExponential squeeze() {
    if (squeeze == null) {
      var pieces = new PiecewiseExponential.Builder(first().x(), 2 * knots.size());
      for (int j = 1; j < knots.size(); j++) {
        Knot a = knots.get(j - 1);
        Knot b = knots.get(j);
        double chord = (b.concave() - a.concave()) / (b.x() - a.x());
        tangents(pieces, a, a.convexSlope() + chord, b, b.convexSlope() + chord);
      }
      squeeze = pieces.build();
    }
    return squeeze;
  }

  /** The logarithm of the squeeze at one point, without the cost of integrating it. */
  double logSqueeze(double x) {
    if (x <= first().x() || x > last().x()) {
      return Double.NEGATIVE_INFINITY;
    }
    int j = firstKnotFrom(x);
    Knot a = knots.get(j - 1);
    Knot b = knots.get(j);
    double chord = a.concave() + (b.concave() - a.concave()) * (x - a.x()) / (b.x() - a.x());
    return chord
        + Math.max(
            a.convex() + a.convexSlope() * (x - a.x()), b.convex() + b.convexSlope() * (x - b.x()));
  }

  /** Either line bounds the whole gap, so rounding in their crossing point does no harm. */
  private static void tangents(
      PiecewiseExponential.Builder pieces, Knot a, double slopeA, Knot b, double slopeB) {
    double width = b.x() - a.x();
    double offset = (b.logValue() - a.logValue() - slopeB * width) / (slopeA - slopeB);
    double crossing = offset > 0 ? Math.min(a.x() + offset, b.x()) : a.x();
    lineTo(pieces, crossing, a, slopeA);
    lineTo(pieces, b.x(), b, slopeB);
  }

  private static void lineTo(
      PiecewiseExponential.Builder pieces, double end, Knot through, double slope) {
    pieces.lineTo(end, through.x(), through.logValue(), slope);
  }

  Knot first() {
    return knots.get(0);
  }

  Knot last() {
    return knots.get(knots.size() - 1);
  }
}
