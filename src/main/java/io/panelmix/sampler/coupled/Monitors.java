package io.panelmix.sampler.coupled;

import io.panelmix.model.Likelihood;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The quantities whose mixing is judged, none of which depends on the order of the components: the
 * number of clusters, the sum of their squared sizes, the sum of log γ, the log likelihood, and its
 * terms for the busiest states. Basins of equal likelihood still differ in those terms.
 */
final class Monitors {
  private static final int MOST_ROWS = 8;

  private final Target target;
  private final int[] busiestRows;

  Monitors(Target target) {
    this.target = target;
    busiestRows =
        IntStream.range(0, target.states)
            .boxed()
            .sorted(Comparator.comparingInt(row -> -target.rowSum(target.totals, row)))
            .limit(MOST_ROWS)
            .mapToInt(Integer::intValue)
            .toArray();
  }

  double[] read(State state) {
    double[] rows = new double[target.states];
    double squares = 0;
    for (int c = 0; c < state.components; c++) {
      squares += (double) state.size(c) * state.size(c);
      for (int row = 0; row < rows.length; row++) {
        rows[row] += Likelihood.logRow(state.counts[c], state.gamma, target.states, row);
      }
    }
    double logGamma = Arrays.stream(state.gamma).map(Math::log).sum();
    // Rounding hides the order of summation, which would otherwise tell equal states apart.
    return DoubleStream.concat(
            DoubleStream.of(state.clusters(), squares, logGamma, Arrays.stream(rows).sum()),
            Arrays.stream(busiestRows).mapToDouble(row -> rows[row]))
        .map(value -> Math.rint(value * 1e3))
        .toArray();
  }
}
