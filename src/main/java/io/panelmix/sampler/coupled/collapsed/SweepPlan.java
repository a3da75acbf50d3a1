package io.panelmix.sampler.coupled.collapsed;

import io.panelmix.math.LogMath;
import io.panelmix.sampler.coupled.move.Reference;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Which series a path updates at each stage. One whose label is hardly in doubt is updated only at
 * every second, fourth or eighth. The plan ignores the chain state, so each stage stays reversible.
 */
final class SweepPlan {
  static final SweepPlan EVERY_SERIES = new SweepPlan(new byte[0]);

  /** Below each of these chances of another label, a series is updated half as often. */
  private static final double[] DOUBTS = {0.04, 0.008, 0.001};

  /** By position, one less than the stages between updates. */
  private final byte[] masks;

  /** The share of the series that a stage updates, on average. */
  final double share;

  private SweepPlan(byte[] masks) {
    this.masks = masks;
    share =
        IntStream.range(0, masks.length)
            .mapToDouble(at -> 1.0 / (masks[at] + 1))
            .average()
            .orElse(1);
  }

  /** By the doubt that a table like a {@link Reference}'s leaves about each series' named label. */
  static SweepPlan byDoubt(double[] logLabels, int named, int columns) {
    byte[] masks = new byte[logLabels.length / columns];
    for (int position = 0; position < masks.length; position++) {
      int first = position * columns;
      double doubt = -Math.expm1(LogMath.max(Arrays.copyOfRange(logLabels, first, first + named)));
      masks[position] =
          (byte) ((1 << Arrays.stream(DOUBTS).filter(limit -> doubt < limit).count()) - 1);
    }
    return new SweepPlan(masks);
  }

  IntPredicate dueAt(int stage) {
    return position -> masks.length == 0 || ((stage + position) & masks[position]) == 0;
  }
}
