package io.panelmix.scoring;

import io.panelmix.math.LogMath;
import io.panelmix.math.Memo;
import io.panelmix.math.RowLayout;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Components that each have a Dirichlet distribution in every row. The likelihood of a row's counts
 * x under one with parameters a is {@code Π (a_t)_{x_t} / (Σ a)_{Σ x}}. The log of each factor is
 * tabulated over the components when a series first needs it, so a likelihood costs one vector sum
 * for each cell and row that has counts. Safe to share.
 */
final class Mixture {
  /** The log of a ratio that rounding would lose. */
  private static final double NEGLIGIBLE = -36;

  private final RowLayout layout;
  private final List<Parameters> components;

  /**
   * A column has a value for each component: the parameter of a cell, or, after the cells, the sum
   * of a row's.
   */
  private final Memo<Integer, double[]> columns;

  private final int columnCount;

  /**
   * The log rising factorials of a column, by the count times the number of columns, plus the
   * column.
   */
  private final Memo<Long, double[]> logFactors;

  /**
   * The parameters γ + n of one component, with the counts n given sparsely. It keeps the arrays.
   */
  static final class Parameters {
    private final double[] gamma;
    private final int[] cells;
    private final int[] counts;

    Parameters(double[] gamma, int[] cells, int[] counts) {
      this.gamma = gamma;
      this.cells = cells;
      this.counts = counts;
    }

    /** Of a component without series. */
    Parameters(double[] gamma) {
      this(gamma, new int[0], new int[0]);
    }

    private double[] between(int first, int end) {
      double[] values = Arrays.copyOfRange(gamma, first, end);
      int found = Arrays.binarySearch(cells, first);
      for (int entry = found < 0 ? -found - 1 : found;
          entry < cells.length && cells[entry] < end;
          entry++) {
        values[cells[entry] - first] += counts[entry];
      }
      return values;
    }
  }

  Mixture(RowLayout layout, List<Parameters> components, Memo.Pool pool) {
    this.layout = layout;
    this.components = components;
    columnCount = layout.cellCount() + layout.rowCount();
    double bytes = 96 + (double) Double.BYTES * components.size();
    columns = pool.memo(bytes, this::column);
    logFactors =
        pool.memo(
            bytes,
            key -> logRising(columns.get((int) (key % columnCount)), (int) (key / columnCount)));
  }

  int size() {
    return components.size();
  }

  /** A new array with one component's parameters in a row. */
  double[] parameters(int component, int row) {
    return components.get(component).between(layout.firstCell(row), layout.endCell(row));
  }

  /** By component, for counts by row and outcome; a row without counts may be null. */
  double[] logLikelihoods(int[] @Nullable [] counts) {
    double[] logs = new double[size()];
    for (int row = 0; row < counts.length; row++) {
      int[] outcomes = counts[row];
      if (outcomes != null) {
        addRow(row, outcomes, logs);
      }
    }
    return logs;
  }

  /**
   * The probabilities of a row's next outcome after these counts, under weights of the components
   * that sum to 1.
   */
  double[] next(int row, int[] counts, double[] weights) {
    int total = IntStream.of(counts).sum();
    double[] totals = columns.get(layout.cellCount() + row);
    double[] scaled = new double[weights.length];
    for (int component = 0; component < scaled.length; component++) {
      scaled[component] = weights[component] / (totals[component] + total);
    }
    double[] next = new double[counts.length];
    for (int outcome = 0; outcome < next.length; outcome++) {
      double[] column = columns.get(layout.firstCell(row) + outcome);
      double sum = 0;
      for (int component = 0; component < scaled.length; component++) {
        sum += scaled[component] * (column[component] + counts[outcome]);
      }
      next[outcome] = sum;
    }
    return next;
  }

  /**
   * Turns logs of weights into weights that sum to 1, in place, and gives the log of their sum
   * before.
   */
  static double normalise(double[] logs) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      largest = log > largest ? log : largest;
    }
    double sum = 0;
    for (int at = 0; at < logs.length; at++) {
      // Most components are far from a series, and exp is the dearest step.
      logs[at] = logs[at] - largest < NEGLIGIBLE ? 0 : Math.exp(logs[at] - largest);
      sum += logs[at];
    }
    double scale = 1 / sum;
    for (int at = 0; at < logs.length; at++) {
      logs[at] *= scale;
    }
    return largest + Math.log(sum);
  }

  private void addRow(int row, int[] outcomes, double[] logs) {
    long total = 0;
    for (int outcome = 0; outcome < outcomes.length; outcome++) {
      if (outcomes[outcome] > 0) {
        total += outcomes[outcome];
        double[] factor =
            logFactors.get(
                (long) outcomes[outcome] * columnCount + layout.firstCell(row) + outcome);
        for (int component = 0; component < logs.length; component++) {
          logs[component] += factor[component];
        }
      }
    }
    double[] divisor = logFactors.get(total * columnCount + layout.cellCount() + row);
    for (int component = 0; component < logs.length; component++) {
      logs[component] -= divisor[component];
    }
  }

  private double[] column(int column) {
    int row = column - layout.cellCount();
    int first = row < 0 ? column : layout.firstCell(row);
    int end = row < 0 ? column + 1 : layout.endCell(row);
    double[] sums = new double[size()];
    for (int component = 0; component < sums.length; component++) {
      for (double value : components.get(component).between(first, end)) {
        sums[component] += value;
      }
    }
    return sums;
  }

  private static double[] logRising(double[] column, int count) {
    double[] logs = new double[column.length];
    Arrays.setAll(logs, component -> LogMath.logRising(column[component], count));
    return logs;
  }
}
