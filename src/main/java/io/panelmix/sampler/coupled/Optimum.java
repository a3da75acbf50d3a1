package io.panelmix.sampler.coupled;

/** A point of the mean-field search: components with slots and expected features, and a γ. */
final class Optimum {
  final int[] slots;
  final double[][] expected;
  final double[] gamma;

  /** A rough log mass of the basin, up to a constant of the panel. */
  final double score;

  /** Keeps the arrays, which nobody may change afterwards. */
  Optimum(int[] slots, double[][] expected, double[] gamma, double score) {
    this.slots = slots;
    this.expected = expected;
    this.gamma = gamma;
    this.score = score;
  }

  /** A point to climb from. */
  static Optimum start(int[] slots, double[][] expected, double[] gamma) {
    return new Optimum(slots, expected, gamma, Double.NEGATIVE_INFINITY);
  }

  int components() {
    return slots.length;
  }

  /** The log mean matrices and log weights, in the form that {@link Sweeper} takes. */
  double[][] theta(Target target) {
    double[][] theta = new double[slots.length][target.cells + 1];
    for (int c = 0; c < slots.length; c++) {
      for (int row = 0; row < target.states; row++) {
        double inverse = 1 / (target.rowSum(gamma, row) + target.rowSum(expected[c], row));
        for (int cell = row * target.states; cell < (row + 1) * target.states; cell++) {
          theta[c][cell] = Math.min(Math.log((gamma[cell] + expected[c][cell]) * inverse), 0);
        }
      }
      theta[c][target.cells] = target.logWeight(slots[c]);
    }
    return theta;
  }
}
