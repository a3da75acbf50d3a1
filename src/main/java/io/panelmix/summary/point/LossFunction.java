package io.panelmix.summary.point;

import io.panelmix.model.Partition;
import io.panelmix.summary.SummaryOptions.Loss;
import io.panelmix.summary.partition.ContingencyTable;
import io.panelmix.summary.partition.DrawnPartitions;

/**
 * Both losses are (Σ_a f(n_a) + Σ_b f(n_b) − 2 Σ_ab f(n_ab)) / scale over the contingency table of
 * two partitions. Variation of information has f(n) = n log₂ n and the scale N; Binder's loss has
 * f(n) = n (n − 1) / 2 and the scale f(N).
 *
 * <p>Meilă, "Comparing clusterings: an information based distance", Journal of Multivariate
 * Analysis 98(5), 2007. Binder, "Bayesian cluster analysis", Biometrika 65(1), 1978.
 */
public final class LossFunction {
  private final Loss kind;
  private final double[] terms;
  private final double scale;

  public LossFunction(Loss loss, int seriesCount) {
    kind = loss;
    boolean binder = loss == Loss.BINDER;
    terms = new double[seriesCount + 2];
    for (int n = 2; n < terms.length; n++) {
      terms[n] = binder ? n * (n - 1.0) / 2 : n * Math.log(n) / Math.log(2);
    }
    scale = binder ? Math.max(1, terms[seriesCount]) : seriesCount;
  }

  Loss kind() {
    return kind;
  }

  /** f(n). */
  double term(int n) {
    return terms[n];
  }

  /** f(n + added) − f(n). */
  double rise(int n, int added) {
    return terms[n + added] - terms[n];
  }

  /** f(m + n) − f(m) − f(n). */
  double union(int m, int n) {
    return terms[m + n] - terms[m] - terms[n];
  }

  public double between(ContingencyTable contingency) {
    int[] columnSums = new int[contingency.columns()];
    double sum = 0;
    for (int row = 0; row < contingency.rows(); row++) {
      int rowSum = 0;
      for (int column = 0; column < columnSums.length; column++) {
        int count = contingency.count(row, column);
        rowSum += count;
        columnSums[column] += count;
        sum -= 2 * terms[count];
      }
      sum += terms[rowSum];
    }
    for (int columnSum : columnSums) {
      sum += terms[columnSum];
    }
    return Math.max(0, sum / scale);
  }

  public double expected(Partition partition, DrawnPartitions draws) {
    double[] losses = draws.measure(partition, this::between);
    return draws.mean(index -> losses[index]);
  }
}
