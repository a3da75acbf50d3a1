package io.panelmix.sampler.coupled;

import io.panelmix.model.Draw;
import io.panelmix.model.Model;
import io.panelmix.model.Seed;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import io.panelmix.sampler.Budget;
import io.panelmix.sampler.Job;
import io.panelmix.support.Panels;
import java.util.List;
import java.util.stream.IntStream;

/** Panels, jobs and states for the tests of this package. */
final class Fixtures {
  private Fixtures() {}

  static Target target(Panel panel, Model model) {
    return new Target(panel, model, () -> {});
  }

  static Job job(Panel panel, Model model, int draws, double work) {
    return new Job(panel, model, draws, new Seed(1), new Budget(work, 1024));
  }

  /** The state that a draw describes, with its components in random order. */
  static State state(Target target, Draw draw, Dice dice) {
    State state = new State(target);
    state.components = 0;
    for (int c = 0; c < draw.componentCount(); c++) {
      state.addEmpty(draw.slots(c));
    }
    for (int series = 0; series < target.series; series++) {
      int label = draw.partition().label(series);
      state.labels[target.lanes.lane(series)] = (byte) label;
      target.panel.addCounts(series, state.counts[label]);
      state.counts[label][target.cells]++;
    }
    System.arraycopy(draw.gamma(), 0, state.gamma, 0, target.cells);
    state.rearrange(dice.permutation(state.components));
    return state;
  }

  /**
   * Three groups, series i being in group i mod 3, that a rotation of the states maps onto each
   * other. With two slots the posterior has three far-apart basins of exactly equal mass, one for
   * each pair of groups that shares a cluster.
   */
  static Panel threeRotatedGroups(int groupSize) {
    Panel noise = Panels.sticky(groupSize, 3, 12, 1, 7);
    PanelBuilder builder = Panel.builder(List.of("a", "b", "c"));
    for (int series = 0; series < 3 * groupSize; series++) {
      int turn = series % 3;
      int[] counts = noise.counts(series / 3);
      counts[0] += 60;
      counts[4] += 5;
      counts[8] += 5;
      counts[3] += 40;
      counts[6] += 40;
      int[] cells =
          IntStream.range(0, 9).map(c -> (c / 3 + turn) % 3 * 3 + (c + turn) % 3).toArray();
      builder.addCounts("s" + series, cells, counts);
    }
    return builder.build();
  }
}
