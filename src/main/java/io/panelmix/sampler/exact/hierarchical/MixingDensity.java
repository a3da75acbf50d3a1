package io.panelmix.sampler.exact.hierarchical;

import io.panelmix.model.LogMath;
import io.panelmix.model.Rising;
import io.panelmix.model.RisingProduct;

/**
 * The density μ in {@code D(r) = ∫ μ(u) e^(−u r) du}, where D is 1 / totals(r)^power.
 *
 * <p>μ(u) is Bromwich's integral of e^(u r) D(r), along a parabola through the saddle point ρ,
 * where nothing cancels. Values are indexed by ρ and not by u, because equal steps of log ρ resolve
 * μ for short and long series alike.
 */
record MixingDensity(RisingProduct totals, double power) {
  private static final double LAST_TERM = 1e-14;

  /**
   * The error allowed at twice the step, which is squared, and shrunk further, at the step used.
   */
  private static final double COARSE_ERROR = 3e-4;

  private static final int MOST_NODES = 1 << 14;

  /** The u whose saddle point is near ρ. */
  double exponent(double rho) {
    return power * totals.roughSlope(rho);
  }

  /** log(μ(u) |du / d log ρ|) at {@code u = exponent(rho)}. */
  double logAt(double rho) {
    double u = exponent(rho);
    double jacobian = power * totals.roughBend(rho) * rho;
    double step = 1 / Math.sqrt(9 + 2.2 * jacobian * rho);
    for (int halving = 0; halving < 4; halving++, step /= 2) {
      double contour = contour(rho, u, step);
      if (contour > 0) {
        return u * rho - power * totals.log(rho) + Math.log(jacobian * rho * contour / Math.PI);
      }
    }
    throw Quadrature.unsettled();
  }

  /** The upper half of the contour r = ρ (1 + i θ / 2)², relative to θ = 0; NaN if unresolved. */
  private double contour(double rho, double u, double step) {
    double[] byParity = {0.5, 0};
    for (int node = 1; node < MOST_NODES; node++) {
      double theta = node * step;
      Complex shift = new Complex(-rho * theta * theta / 4, rho * theta);
      Complex log = shift.times(u).minus(logRatio(rho, shift).times(power));
      double size = Math.exp(log.re());
      byParity[node & 1] += size * (Math.cos(log.im()) - Math.sin(log.im()) * theta / 2);
      if (size < LAST_TERM) {
        double sum = byParity[0] + byParity[1];
        return Math.abs(byParity[0] - byParity[1]) <= COARSE_ERROR * sum ? sum * step : Double.NaN;
      }
    }
    return Double.NaN;
  }

  /**
   * log(totals(ρ + shift) / totals(ρ)), on the branch that is continuous in the upper half plane.
   */
  private Complex logRatio(double rho, Complex shift) {
    Complex sum = Complex.real(0);
    Complex product = Complex.real(1);
    Complex logProduct = sum;
    int turns = 0;
    int factors = 0;
    for (int index = 0; index < totals.size(); index++) {
      int count = totals.count(index);
      if (factors < Math.min(count, Rising.DIRECT)) {
        for (; factors < Math.min(count, Rising.DIRECT); factors++) {
          Complex next = product.times(shift.times(1 / (rho + factors)).plus(1));
          turns += product.im() >= 0 && next.im() < 0 ? 1 : 0;
          product = next;
        }
        logProduct = product.log().plus(new Complex(0, 2 * Math.PI * turns));
      }
      sum = sum.plus(logProduct);
      if (count > Rising.DIRECT) {
        sum = sum.plus(logLateFactors(rho + Rising.DIRECT, count - Rising.DIRECT, shift));
      }
    }
    return sum;
  }

  /** log((start + shift)_n / (start)_n), in whichever of two forms does not cancel. */
  private static Complex logLateFactors(double start, int n, Complex shift) {
    if (n < start) {
      return logGammaRise(shift.plus(start), Complex.real(n)).plus(-LogMath.logGammaRise(start, n));
    }
    return logGammaRise(Complex.real(start + n), shift)
        .minus(logGammaRise(Complex.real(start), shift));
  }

  /** log Γ(z + w) − log Γ(z), by Stirling's series. */
  private static Complex logGammaRise(Complex z, Complex w) {
    Complex end = z.plus(w);
    return end.plus(-0.5)
        .times(w.times(z.inverse()).log1p())
        .plus(w.times(z.log().plus(-1)))
        .plus(end.stirling())
        .minus(z.stirling());
  }
}
