package io.panelmix.logconcave;

/** The values and slopes of the two parts of a log density at one point. */
record Knot(double x, double concave, double concaveSlope, double convex, double convexSlope) {
  /** Room for rounding in the caller's functions, relative to the size of the terms compared. */
  private static final double TOLERANCE = 1e-9;

  double logValue() {
    return concave + convex;
  }

  boolean isFinite() {
    return Double.isFinite(concave + convex) && Double.isFinite(concaveSlope + convexSlope);
  }

  /** Throws unless each part's chord to {@code right} lies on the proper side of both tangents. */
  void requireShapeUpTo(Knot right) {
    double width = right.x - x;
    if (!bendsDown(concave, concaveSlope * width, right.concave, right.concaveSlope * width)) {
      throw new NotLogConcaveException(
          "the log density is not concave between "
              + x
              + " and "
              + right.x
              + ", or the slope given is not its derivative");
    }
    if (!bendsDown(-convex, -convexSlope * width, -right.convex, -right.convexSlope * width)) {
      throw new NotLogConcaveException(
          "the part given as convex is not convex between " + x + " and " + right.x);
    }
  }

  private static boolean bendsDown(double left, double leftRise, double right, double rightRise) {
    double rise = right - left;
    double slack = TOLERANCE * (1 + Math.abs(left) + Math.abs(right));
    return rise <= leftRise + slack && rise >= rightRise - slack;
  }
}
