package io.panelmix.sampler.coupled.posterior;

import io.panelmix.panel.SparseCounts;
import io.panelmix.sampler.coupled.simd.FactorizedPanel;
import io.panelmix.sampler.coupled.simd.VectorizedPanel;
import java.util.Arrays;

/**
 * What each operation is charged against the budget. The figures depend on the panel's shape alone,
 * never on a clock; one unit is about a nanosecond of a recent core with vector instructions.
 */
public final class OperationCosts {
  private final double entries;
  private final double series;
  private final double cells;
  private final double items;
  private final double unfactored;
  private final double slots;

  OperationCosts(
      SparseCounts panel, VectorizedPanel vectorized, FactorizedPanel factorized, int slots) {
    this.entries = vectorized.feature.length;
    this.series = panel.seriesCount();
    this.cells = panel.cellCount();
    this.slots = slots;
    items = factorized.itemCount() / series;
    unfactored =
        Arrays.stream(factorized.countOfEntry)
                .filter(count -> count > factorized.largestFactored)
                .count()
            / series;
  }

  /** Scoring every series under every component, and drawing its label or averaging over it. */
  public double labels(int components) {
    return 200 + 2 * entries + 6 * series + components * (1.2 * entries + 0.8 * series + 4 * cells);
  }

  /** Drawing or evaluating every cell of every matrix. */
  public double matrices(int components) {
    return 35 * cells * components;
  }

  /** A conditional Gibbs sweep. */
  public double sweep(int components) {
    return labels(components) + matrices(components);
  }

  /** The collapsed update of one series' label. */
  public double prediction(int components) {
    int vectors = (components + 7) / 8;
    return 45 + items * (1.4 + 1.8 * vectors) + components * (5 + 60 * unfactored);
  }

  /** The collapsed update of every label. */
  public double collapsedSweep(int components) {
    return series * prediction(components);
  }

  /** The collapsed update of one cell of γ. */
  public double gammaCell(int components) {
    return 80 + 18 * components;
  }

  /** Drawing all slot counts given the partition. */
  public double slotDraw(int components) {
    return 1000 + 10 * slots * slots * components;
  }
}
