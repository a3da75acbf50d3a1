package io.panelmix.scoring;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.avro.ModelMapping;
import io.panelmix.avro.WireCodec;
import io.panelmix.benchmark.CpuClock;
import io.panelmix.fit.FitChecks;
import io.panelmix.math.Seed;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.model.simulation.RowSimulator;
import io.panelmix.panel.Panel;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Times a score, and a run's checks of fit, on simulated panels. It takes no arguments. */
public final class ScoringBenchmark {
  private static final int SCORED = 2000;
  private static final int ROUNDS = 5;

  private static double sink;

  private ScoringBenchmark() {}

  public static void main(String[] args) {
    time(10, 3, 25);
    System.out.println("That line warmed the JVM up.");
    System.out.println(
        "series states length | draws  bytes | us: memberships +forecast +surprise (first pass) with gaps | ms: run checks");
    time(10, 3, 25);
    time(10, 2, 900);
    time(1000, 4, 30);
    time(1000, 8, 100);
    System.out.println("checksum " + (float) sink);
  }

  private static void time(int series, int states, int length) {
    Model model = Model.defaults().withGamma(GammaPrior.fixed(1));
    List<String> names = IntStream.range(0, states).mapToObj(state -> "s" + state).toList();
    UniformRandomProvider random = new Seed(1).generator();
    RowSimulator simulator = new RowSimulator(model, names, new double[] {4, 3, 2, 1}, random);
    Panel panel = simulator.simulate(series, length, List.of(), 1).panel();
    Panel others = simulator.simulate(SCORED, length, List.of(), 1).panel();
    Settings settings = Settings.builder().model(model).threads(1).build();
    Result result = PanelMix.analyze(panel, settings);
    SavedModel saved = SavedModel.of(panel, result.summary(), result.draws());
    Scorer scorer = new Scorer(saved);
    List<int[]> values =
        IntStream.range(0, SCORED).mapToObj(one -> others.values(one).orElseThrow()).toList();
    List<int[]> gaps =
        values.stream()
            .limit(SCORED / 10)
            .map(
                codes ->
                    IntStream.of(codes)
                        .map(code -> random.nextDouble() < 0.1 ? Panel.MISSING : code)
                        .toArray())
            .toList();
    ModelRows rows = new ModelRows(panel, model);

    double firstPass = micros(1, values, codes -> scorer.score(codes).surprise());
    System.out.printf(
        Locale.ROOT,
        "%6d %6d %6d | %5d %6d | %15.1f %9.1f %9.1f %12.1f %9.0f | %7.1f %6.2f%n",
        series,
        states,
        length,
        saved.drawCount(),
        WireCodec.singleObject(ModelMapping.toRecord(saved, "p", "s", null)).length,
        micros(ROUNDS, values, codes -> scorer.score(codes).confidence()),
        micros(ROUNDS, values, codes -> scorer.score(codes).forecast().orElseThrow().from()),
        micros(ROUNDS, values, codes -> scorer.score(codes).surprise()),
        firstPass,
        micros(1, gaps, codes -> scorer.score(codes).surprise()),
        micros(
                series < 100 ? 10 * ROUNDS : 1,
                List.of(panel),
                one -> PanelMix.analyze(one, settings).draws().size())
            / 1000,
        micros(10 * ROUNDS, List.of(rows), one -> FitChecks.of(one, result.draws()).size()) / 1000);
  }

  /** For each item, the least over some rounds. */
  private static <T> double micros(int rounds, List<T> items, ToDoubleFunction<T> work) {
    double least = Double.POSITIVE_INFINITY;
    for (int round = 0; round < rounds; round++) {
      double start = CpuClock.seconds();
      sink += items.stream().mapToDouble(work).sum();
      least = Math.min(least, CpuClock.seconds() - start);
    }
    return 1e6 * least / items.size();
  }
}
