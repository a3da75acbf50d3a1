package io.panelmix.sampler.coupled;

import io.panelmix.math.RowLayout;
import io.panelmix.math.Seed;
import io.panelmix.model.Draw;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.model.prior.CellPrior;
import io.panelmix.model.prior.Hyperprior;
import io.panelmix.model.prior.SlotPrior;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import io.panelmix.panel.SparseCounts;
import io.panelmix.sampler.Budget;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.WorkCounter;
import io.panelmix.sampler.coupled.jump.BasinJump;
import io.panelmix.sampler.coupled.move.MoveSet;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import io.panelmix.sampler.coupled.posterior.WorkAllowance;
import io.panelmix.sampler.coupled.simd.SimdOpsLoader;
import io.panelmix.sampler.coupled.task.MeteredExecutor;
import java.util.List;
import java.util.stream.IntStream;

/** Panels, jobs and states for the tests of the coupled engine. */
public final class Fixtures {
  public static final Model RING_MODEL = new Model(3, 1, GammaPrior.fixed(0.5));
  private static final int RING = 9;
  private static final Execution QUIET = Execution.quiet(1);

  private Fixtures() {}

  public static Posterior posterior(Panel panel, Model model) {
    return new Posterior(job(panel, model, 1, 1), () -> {});
  }

  public static MoveSet moves(Posterior posterior) {
    return new MoveSet(posterior, SimdOpsLoader.FASTEST, new WorkCounter(QUIET));
  }

  /** One screened jump of the coupling, for a chain on its own. */
  public static void sharedJump(
      Posterior posterior, BasinJump jump, ChainState chainState, Variates random) {

    Coupling coupling =
        new Coupling(
            new MeteredExecutor(posterior, SimdOpsLoader.FASTEST, QUIET), List.of(chainState));
    Seed seed = new Seed(random.generator().nextLong());
    coupling.weigh(jump, seed.child("backward"));
    coupling.offer(jump, 2, seed);
  }

  public static WorkAllowance allowance(Posterior posterior, double work) {
    Job job =
        new Job(
            posterior.panel,
            posterior.partitionPrior,
            posterior.hyperprior,
            1,
            new Seed(1),
            new Budget(work, 1024));
    return WorkAllowance.of(job, posterior);
  }

  public static Job job(Panel panel, Model model, int draws, double work) {
    return new Job(panel, model, draws, new Seed(1), new Budget(work, 1024));
  }

  /** The state that a draw describes, with its components in random order. */
  public static ChainState chainState(Posterior posterior, Draw draw, Variates random) {
    ChainState chainState = new ChainState(posterior);
    chainState.components = 0;
    for (int c = 0; c < draw.componentCount(); c++) {
      chainState.addEmpty(posterior.freeWeights ? 1 : draw.slots(c));
    }
    chainState.allocate(position -> draw.partition().label(posterior.vectorized.series(position)));
    System.arraycopy(draw.gamma(), 0, chainState.gamma, 0, posterior.cells);
    chainState.rearrange(random.permutation(chainState.components));
    return chainState;
  }

  /**
   * Nine groups on a ring, series i being in group i mod 9, each like its two neighbours. With
   * three slots, a cluster takes three groups in a row. The three ways to cut the ring have equal
   * mass by symmetry, and differ in every cluster, so no move on one or two clusters connects them.
   */
  public static Panel ring() {
    PanelBuilder builder =
        Panel.builder(IntStream.range(0, RING).mapToObj(s -> "state" + s).toList());
    for (int series = 0; series < 8 * RING; series++) {
      builder.addCounts(
          "s" + series, new int[] {series % RING, (series + 1) % RING}, new int[] {30, 30});
    }
    return builder.build();
  }

  /** Which of the three cuts of the ring a partition is: the first group that ends a cluster. */
  public static int cut(Partition partition) {
    return partition.label(0) != partition.label(1)
        ? 0
        : partition.label(1) != partition.label(2) ? 1 : 2;
  }

  /** Six series over rows of 2, 3, 1 and 2 cells. One has a large count, and one has none. */
  public static Job unequalRows(Hyperprior hyperprior) {
    int[] firstEntries = {0, 4, 8, 12, 16, 19, 19};
    int[] cells = {0, 2, 3, 5, 0, 1, 2, 6, 1, 4, 5, 7, 1, 3, 4, 7, 0, 2, 6};
    int[] counts = {4, 3, 1, 2, 3, 1, 2, 1, 3, 4, 1, 2, 2, 1, 2, 1, 1, 19, 2};
    return new Job(
        new SparseCounts(RowLayout.ofWidths(2, 3, 1, 2), firstEntries, cells, counts),
        new SlotPrior(new Model(4, 1.5, GammaPrior.fixed(1))),
        hyperprior,
        10_000,
        new Seed(1),
        new Budget(0.02, 512));
  }

  /** A different prior in each cell of {@link #unequalRows}. */
  public static Hyperprior unequalHyperprior() {
    return Hyperprior.hierarchical(
        IntStream.range(0, 8)
            .mapToObj(cell -> new CellPrior(1.5 + cell % 3, 4 - 0.4 * cell, 0.3, 2))
            .toList());
  }
}
