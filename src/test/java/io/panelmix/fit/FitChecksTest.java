package io.panelmix.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.avro.SummaryJson;
import io.panelmix.avro.SummaryMapping;
import io.panelmix.avro.WireCodec;
import io.panelmix.fit.Misfit.Option;
import io.panelmix.math.Seed;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.model.conditional.DrawCompleter;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.model.simulation.RowSimulator;
import io.panelmix.model.simulation.Simulator;
import io.panelmix.model.simulation.Simulator.Simulation;
import io.panelmix.panel.Panel;
import io.panelmix.report.HtmlReport;
import io.panelmix.report.TextReport;
import io.panelmix.sampler.Budget;
import io.panelmix.sampler.Job;
import io.panelmix.schema.ClusteringSummary;
import io.panelmix.scoring.Models;
import io.panelmix.summary.Summary;
import io.panelmix.summary.Warning;
import io.panelmix.summary.Warning.Kind;
import io.panelmix.support.Panels;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class FitChecksTest {
  private static final List<String> STATES = List.of("a", "b", "c");
  private static final Model PLAIN = new Model(6, 1, GammaPrior.fixed(1));

  static Stream<Model> models() {
    return Stream.of(
        PLAIN,
        Model.defaults(),
        PLAIN.withGamma(GammaPrior.fixed(0.1)),
        PLAIN.withFreeWeights(true).withFirstState(true).withOrder(2).withPeriods(List.of(5)));
  }

  /**
   * The true partition and γ of a simulated panel are a draw from its posterior, so no engine is
   * needed.
   */
  @ParameterizedTest
  @MethodSource("models")
  void falseAlarmsAreRarerThanTheBayesFactorPromises(Model model) {
    List<Misfit> found =
        IntStream.range(0, 250)
            .mapToObj(seed -> check(model, model, 5 + seed % 10 * 10, seed % 3 == 0 ? 4 : 25, seed))
            .flatMap(List::stream)
            .toList();

    // At 1 in 1,000 for each check, 6 alarms have a probability under 0.001.
    assertThat(found).hasSizeBetween(400, 1000).filteredOn(Misfit::matters).hasSizeLessThan(6);
    assertThat(found).filteredOn(Misfit::isPromising).hasSizeLessThan(found.size() / 20);
  }

  @Test
  void realRunsOfSimulatedPanelsRaiseNoAlarm() {
    List<Kind> kinds =
        IntStream.range(0, 60)
            .boxed()
            .flatMap(
                seed ->
                    Models.run(
                        simulate(PLAIN, 8, 40, new Seed(seed).generator()).panel(), PLAIN, 20)
                        .summary()
                        .warnings()
                        .stream())
            .map(Warning::kind)
            .toList();

    assertThat(kinds)
        .isNotEmpty()
        .doesNotContain(
            Kind.FIRST_STATE_MATTERS, Kind.ORDER_MATTERS, Kind.TIME_MATTERS, Kind.COARSE_WEIGHTS);
  }

  @ParameterizedTest
  @EnumSource(names = {"FIRST_STATE", "ORDER", "PERIODS"})
  void whatTheModelLacksIsMostlyFound(Option option) {
    Model truth =
        PLAIN
            .withAlpha(10)
            .withFirstState(option == Option.FIRST_STATE)
            .withOrder(option == Option.ORDER ? 2 : 1)
            .withPeriods(option == Option.PERIODS ? List.of(9) : List.of());

    List<Misfit> found =
        IntStream.range(0, 30)
            .mapToObj(seed -> check(truth, PLAIN, 300, 20, seed))
            .flatMap(List::stream)
            .filter(misfit -> misfit.option() == option && misfit.matters())
            .toList();

    assertThat(found)
        .hasSizeGreaterThan(26)
        .allSatisfy(misfit -> assertThat(misfit.suggested()).isEqualTo(truth.withAlpha(1)));
  }

  @Test
  void aRareClusterShowsTheStepsOfTheWeights() {
    Simulation rare =
        new RowSimulator(PLAIN, STATES, new double[] {0.6, 0.38, 0.02}, new Seed(1).generator())
            .simulate(500, 5, List.of(), 1);

    assertThat(check(rare, PLAIN, new Seed(2).generator()))
        .filteredOn(Misfit::matters)
        .extracting(Misfit::option)
        .containsExactly(Option.FREE_WEIGHTS);
  }

  @Test
  void aFewVeryLongSeriesAreSampledAlongTheirLength() {
    Misfit found =
        check(PLAIN.withPeriods(List.of(150_000)), PLAIN, 2, 200_000, 1).stream()
            .filter(misfit -> misfit.option() == Option.PERIODS)
            .findAny()
            .orElseThrow();

    assertThat(found.matters()).isTrue();
    assertThat(found.observations()).isCloseTo(100_000, within(100));
    assertThat(found.suggested().periods())
        .singleElement()
        .satisfies(cut -> assertThat(cut).isCloseTo(150_000, within(500)));
  }

  @ParameterizedTest
  @CsvSource({
    "70, 20, 30, true",
    "45, 45, 30, false",
    "58, 58, 4, true",
    "35, 15, 70, false",
    "85, 5, 30, false"
  })
  void stayersInDifferentStatesAreFoundIfTheyAreMostOfThePanel(
      int inA, int inB, int movers, boolean found) {
    Panel panel =
        Panels.ofWords(
            2,
            Stream.of(
                    Collections.nCopies(inA, "aaaaaaaa"),
                    Collections.nCopies(inB, "bbbbbbbb"),
                    Collections.nCopies(movers / 2, "aaaabbbb"),
                    Collections.nCopies(movers / 2, "bbbbaaaa"))
                .flatMap(List::stream)
                .toArray(String[]::new));

    List<Warning> warnings = Models.planted(panel, PLAIN, 1, 2).summary().warnings();

    assertThat(warnings)
        .filteredOn(warning -> warning.kind() == Kind.FIRST_STATE_MATTERS)
        .hasSize(found ? 1 : 0)
        .allSatisfy(
            warning -> assertThat(warning.message()).contains("never move", "--first-state"));
  }

  @Test
  void countsShowOnlyTheWeights() {
    Panel counts = Panels.slice(Panels.ofWords(2, "aabb".repeat(20), "bbaa".repeat(20)), 0, 2);

    assertThat(FitChecks.of(new ModelRows(counts, PLAIN), Models.run(counts, PLAIN, 1).draws()))
        .extracting(Misfit::option)
        .containsExactly(Option.FREE_WEIGHTS);
  }

  @Test
  void aChannelIsCheckedToo() {
    Panel panel =
        Panels.ofWords(2, "aaaa", "aaaa")
            .withChannel("other", Panels.ofWords(2, "aabb".repeat(20), "bbaa".repeat(20)));

    assertThat(Models.run(panel, PLAIN, 1).summary().warnings())
        .extracting(Warning::kind)
        .contains(Kind.ORDER_MATTERS);
  }

  @Test
  void theWarningNamesTheSettingInEveryOutputAndIsOtherInFormatOne() {
    Summary summary =
        Models.run(Panels.ofWords(2, "aabb".repeat(20), "bbaa".repeat(20)), PLAIN, 200).summary();
    Warning warning =
        summary.warnings().stream()
            .filter(each -> each.kind() == Kind.ORDER_MATTERS)
            .findAny()
            .orElseThrow();
    byte[] first = WireCodec.singleObject(SummaryMapping.toRecord(summary, "p", "s", null));

    assertThat(warning.message()).contains("flag --order 2");
    assertThat(TextReport.render("p", summary)).contains("--order");
    assertThat(HtmlReport.render("p", summary)).contains("--order 2");
    assertThat(SummaryJson.write(SummaryMapping.toRecordV2(summary, "p", "s", null)))
        .contains("ORDER_MATTERS");
    assertThat(
            SummaryMapping.fromRecord(WireCodec.defaults().decode(first, ClusteringSummary.class))
                .warnings())
        .contains(new Warning(Kind.OTHER, warning.message(), List.of()));
  }

  private static Simulation simulate(
      Model truth, int series, int length, UniformRandomProvider random) {
    return new RowSimulator(truth, STATES, Simulator.drawWeights(truth, random), random)
        .simulate(series, length, List.of(), 1);
  }

  private static List<Misfit> check(Model truth, Model fitted, int series, int length, int seed) {
    UniformRandomProvider random = new Seed(seed).generator();
    RowSimulator simulator =
        new RowSimulator(truth, STATES, Simulator.drawWeights(truth, random), random);
    Simulation made = simulator.simulate(series, length, List.of(), 1);
    ModelRows rows = new ModelRows(made.panel(), fitted);
    return check(
        rows,
        made,
        rows.rows().stream().map(simulator::gamma).flatMapToDouble(DoubleStream::of).toArray(),
        random);
  }

  private static List<Misfit> check(Simulation made, Model fitted, UniformRandomProvider random) {
    ModelRows rows = new ModelRows(made.panel(), fitted);
    return check(rows, made, rows.hyperprior().typical(), random);
  }

  private static List<Misfit> check(
      ModelRows rows, Simulation made, double[] gamma, UniformRandomProvider random) {
    Job job = new Job(rows, 1, new Seed(0), Budget.DEFAULT);
    return FitChecks.of(
        rows,
        List.of(
            new DrawCompleter(job.counts(), job.prior())
                .complete(made.partition(), gamma, random)));
  }
}
