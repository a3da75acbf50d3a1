package io.panelmix.summary;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.util.MathArrays;

/** What a Markov chain does over a long time. */
final class LongRun {
  private static final int SQUARINGS = 60;

  private LongRun() {}

  /**
   * The limit of start · (P + ... + P^n) / n. The lazy chain (I + P) / 2 has the same limit and no
   * period, so its powers converge to it, with several closed classes too.
   */
  static double[] distribution(double[][] matrix, double[] start) {
    double[][] lazy = new double[matrix.length][];
    for (int state = 0; state < matrix.length; state++) {
      lazy[state] = matrix[state].clone();
      lazy[state][state]++;
    }
    Array2DRowRealMatrix power = stochastic(lazy);
    for (int squaring = 0; squaring < SQUARINGS; squaring++) {
      power = stochastic(power.multiply(power).getDataRef());
    }
    return MathArrays.normalizeArray(power.preMultiply(start), 1);
  }

  /** 1 / (1 − p_ss), from the other entries so that nothing cancels; infinite if s absorbs. */
  static double expectedStay(double[][] matrix, int state) {
    double leaving = 0;
    for (int to = 0; to < matrix.length; to++) {
      leaving += to == state ? 0 : matrix[state][to];
    }
    return 1 / leaving;
  }

  /** Scales each row to sum to 1, or squaring would double its rounding error every time. */
  private static Array2DRowRealMatrix stochastic(double[][] rows) {
    Arrays.setAll(rows, state -> MathArrays.normalizeArray(rows[state], 1));
    return new Array2DRowRealMatrix(rows, false);
  }
}
