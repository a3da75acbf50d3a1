package io.panelmix.logconcave;

import io.panelmix.support.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Exact answers for a smooth density on a box, by a product Gauss–Legendre rule. */
public final class BoxQuadrature {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(20);
  private static final int CUTS = 4;

  private final ToDoubleFunction<double[]> logDensity;
  private final double[] lower;
  private final double[] upper;

  public BoxQuadrature(ToDoubleFunction<double[]> logDensity, double[] lower, double[] upper) {
    this.logDensity = logDensity;
    this.lower = lower.clone();
    this.upper = upper.clone();
  }

  /** The integral of the unnormalised density. */
  public double mass() {
    return integrate(x -> 1, upper, new double[upper.length], 0);
  }

  public double mean(ToDoubleFunction<double[]> function) {
    return integrate(function, upper, new double[upper.length], 0) / mass();
  }

  /**
   * The corners of a lattice at which independent draws contradict the joint distribution function.
   * For a correct sampler there are none but for {@link Statistics#FALSE_ALARM} of seeds.
   */
  public List<String> contradictions(List<double[]> draws) {
    int corners = (int) Math.pow(CUTS, upper.length);
    double mass = mass();
    List<String> found = new ArrayList<>();
    for (int index = 0; index < corners; index++) {
      double[] corner = corner(index);
      double exact = integrate(x -> 1, corner, new double[corner.length], 0) / mass;
      long hits = draws.stream().filter(draw -> isBelow(draw, corner)).count();
      if (Statistics.binomialPValue(hits, draws.size(), exact) < Statistics.FALSE_ALARM / corners) {
        found.add(Arrays.toString(corner) + ": " + hits + " draws, exact " + exact * draws.size());
      }
    }
    return found;
  }

  /** The integral of a function that is smooth on each of many equal pieces of an interval. */
  public static double integral(DoubleUnaryOperator function, double from, double to, int pieces) {
    double half = (to - from) / pieces / 2;
    double sum = 0;
    for (int piece = 0; piece < pieces; piece++) {
      double middle = from + (2 * piece + 1) * half;
      sum += half * RULE.integrate(u -> function.applyAsDouble(middle + half * u));
    }
    return sum;
  }

  private double[] corner(int index) {
    double[] corner = new double[upper.length];
    int rest = index;
    for (int i = 0; i < corner.length; i++, rest /= CUTS) {
      corner[i] = upper[i] - (upper[i] - lower[i]) * (rest % CUTS) / CUTS;
    }
    return corner;
  }

  private static boolean isBelow(double[] draw, double[] corner) {
    for (int i = 0; i < corner.length; i++) {
      if (draw[i] > corner[i]) {
        return false;
      }
    }
    return true;
  }

  private double integrate(
      ToDoubleFunction<double[]> function, double[] corner, double[] point, int axis) {
    if (axis == point.length) {
      return function.applyAsDouble(point) * Math.exp(logDensity.applyAsDouble(point));
    }
    return integral(
        x -> {
          point[axis] = x;
          return integrate(function, corner, point, axis + 1);
        },
        lower[axis],
        corner[axis],
        1);
  }
}
