package io.panelmix.summary;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.math.Seed;
import io.panelmix.model.Draw;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.model.conditional.DrawCompleter;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.model.simulation.Simulator;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Budget;
import io.panelmix.sampler.Convergence;
import io.panelmix.sampler.Evidence;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.Sample;
import io.panelmix.summary.build.Summarizer;
import io.panelmix.support.Panels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** Short ways to make summaries, from an engine or from partitions that a test chooses. */
public final class Summaries {
  public static final Model MODEL = new Model(10, 1, GammaPrior.fixed(1));

  private Summaries() {}

  /** Perfect draws under a fixed γ. */
  public static Result exact(Panel panel, Model model, int draws) {
    return PanelMix.analyze(
        panel, Settings.builder().model(model).draws(draws).seed(1).threads(1).build());
  }

  public static Summary of(Panel panel, List<Partition> partitions) {
    return of(panel, MODEL, partitions, SummaryOptions.DEFAULT);
  }

  public static Summary of(
      Panel panel, Model model, List<Partition> partitions, SummaryOptions options) {
    try (Execution execution = Execution.quiet(1)) {
      Sample sample = Sample.perfect("Given.", complete(panel, model, partitions), null);
      return of(panel, model, sample, options, execution);
    }
  }

  public static Summary of(
      Panel panel, Model model, Sample sample, SummaryOptions options, Execution execution) {
    Provenance provenance =
        new Provenance(
            model,
            sample.draws().size(),
            7,
            Budget.DEFAULT,
            null,
            "auto",
            "test",
            "It was asked for.",
            panel.digest(),
            "1.0");
    return Summarizer.summarize(
        new ModelRows(panel, model), sample, provenance, options, execution);
  }

  /** Four equally likely clusters that differ in how sticky they are and in where they drift. */
  public static Simulator.Simulation simulated(int seriesCount, int stateCount, int length) {
    double[][] matrices = new double[4][stateCount * stateCount];
    for (int cluster = 0; cluster < matrices.length; cluster++) {
      double stay = 0.8 - 0.25 * cluster;
      int favourite = cluster * (stateCount - 1) / 3;
      for (int cell = 0; cell < stateCount * stateCount; cell++) {
        int to = cell % stateCount;
        double drift = 0.6 / stateCount + (to == favourite ? 0.4 : 0);
        matrices[cluster][cell] = (1 - stay) * drift + (to == cell / stateCount ? stay : 0);
      }
    }
    List<String> states = IntStream.rangeClosed(1, stateCount).mapToObj(s -> "state " + s).toList();
    return Simulator.of(stateCount, new double[] {1, 1, 1, 1}, matrices)
        .simulate(states, seriesCount, length, new Seed(5).generator());
  }

  /** Series of which no two are equal, so that any partition of them can be a point estimate. */
  public static Panel distinct(int seriesCount) {
    int side = (int) Math.ceil(Math.sqrt(seriesCount));
    return Panels.ofWords(
        2,
        IntStream.range(0, seriesCount)
            .mapToObj(series -> "a".repeat(2 + series % side) + "b".repeat(2 + series / side) + "a")
            .toArray(String[]::new));
  }

  /** Each partition with slot counts and matrices drawn for it, at γ = 1. */
  public static List<Draw> complete(Panel panel, Model model, List<Partition> partitions) {
    Job job = new Job(panel, model, 1, new Seed(3), Budget.DEFAULT);
    DrawCompleter completer = new DrawCompleter(job.counts(), job.prior());
    UniformRandomProvider random = new Seed(3).generator();
    double[] gamma = DoubleStream.generate(() -> 1).limit(job.layout().cellCount()).toArray();
    return partitions.stream().map(p -> completer.complete(p, gamma, random)).toList();
  }

  /** Draws in which each series leaves its cluster, with this probability, for a random one. */
  public static List<Partition> around(Partition centre, double noise, int count, long seed) {
    UniformRandomProvider random = new Seed(seed).generator();
    IntUnaryOperator label =
        series ->
            random.nextDouble() < noise
                ? random.nextInt(centre.clusterCount())
                : centre.label(series);
    return Stream.generate(() -> Partition.of(centre.seriesCount(), label)).limit(count).toList();
  }

  /** Draws around two clusters of twelve series, as if four chains with these figures made them. */
  public static Summary ofChains(
      Guarantee guarantee,
      int chainsMet,
      double rHat,
      double effectiveSize,
      int rivals,
      int draws) {
    Panel panel = Panels.sticky(12, 2, 12, 2, 1);
    Model model = MODEL.withMaxClusters(2);
    Partition centre = Partition.of(12, series -> series % 2);
    Convergence convergence =
        new Convergence(
            4,
            chainsMet,
            rHat,
            1.05,
            effectiveSize,
            Convergence.reachable(100, draws),
            Collections.nCopies(rivals, new Convergence.Rival(centre, 0, 1)));
    List<Draw> made = complete(panel, model, around(centre, 0.05, draws, 1));
    try (Execution execution = Execution.quiet(1)) {
      return of(
          panel,
          model,
          new Sample(guarantee, "Four chains ran.", made, null, convergence),
          SummaryOptions.DEFAULT,
          execution);
    }
  }

  /** One that has every optional part: two modes, rivals, diagnostics, warnings and changes. */
  public static Summary withEveryPart(Panel panel, Model model) {
    int count = panel.seriesCount();
    Partition thirds = Partition.of(count, series -> series % 3);
    Partition halves = Partition.of(count, series -> 2 * series / count);
    List<Partition> partitions = new ArrayList<>(around(thirds, 0.05, 70, 1));
    partitions.addAll(around(halves, 0.05, 30, 2));
    List<Convergence.Rival> rivals =
        List.of(
            new Convergence.Rival(thirds, 0, 3),
            new Convergence.Rival(halves, Double.NEGATIVE_INFINITY, 1));
    Sample sample =
        new Sample(
            Guarantee.UNCONVERGED,
            "Four chains ran.",
            complete(panel, model, partitions),
            new Evidence(-123.5, 0.25),
            new Convergence(4, 3, Double.POSITIVE_INFINITY, 1.05, Double.NaN, 100, rivals));
    try (Execution execution = Execution.quiet(1)) {
      execution.proposals("split_merge", 30, 70);
      execution.coalesced("chains", 40, Duration.ZERO);
      execution.coalesced("chains", 300, Duration.ZERO);
      Summary previous = of(panel, List.of(halves));
      return Continuity.link(
          Lineage.of("earlier", previous),
          of(panel, model, sample, SummaryOptions.DEFAULT, execution));
    }
  }
}
