package io.panelmix.report;

import io.panelmix.math.Seed;
import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.model.simulation.Simulator;
import io.panelmix.panel.Covariate;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import io.panelmix.panel.UserText;
import io.panelmix.summary.Continuity;
import io.panelmix.summary.Lineage;
import io.panelmix.summary.Summaries;
import io.panelmix.summary.Summary;
import io.panelmix.summary.SummaryOptions;
import io.panelmix.support.Panels;
import java.time.YearMonth;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** Panels with their summaries, across the shapes that reports must cope with. */
final class Examples {
  static final String MARKUP = "</text></svg></style><img src=x onerror=alert(1)><script>\"'&amp;";
  static final String CONTROLS = "\u001b[2J\r\n\u202eevil\u0000";

  record Example(String name, Panel panel, Summary summary) {
    String html() {
      return HtmlReport.render(name, summary, panel);
    }

    @Override
    public String toString() {
      return UserText.quoted(name);
    }
  }

  private Examples() {}

  static Stream<Example> all() {
    Panel lone = Panels.ofWords(1, "aa");
    Panel ten = Summaries.simulated(10, 2, 300).panel();
    return Stream.of(
        new Example("one of each", lone, Summaries.exact(lone, Summaries.MODEL, 1).summary()),
        new Example("ten series", ten, Summaries.exact(ten, Summaries.MODEL, 200).summary()),
        planted("17 states", Summaries.simulated(90, 17, 60).panel(), 4),
        planted("100 states", Summaries.simulated(20, 100, 20).panel(), 2),
        planted("64 clusters", Summaries.distinct(320), 64),
        options(),
        crowded(),
        hostile());
  }

  /**
   * Every option of the model at once, with labelled steps, a second covariate and two segments.
   */
  static Example options() {
    Simulator.Simulation simulation = Summaries.simulated(120, 4, 24);
    Partition truth = simulation.partition();
    Panel panel =
        simulation
            .panel()
            .withStepLabels(
                IntStream.range(0, 24)
                    .mapToObj(month -> YearMonth.of(2021, 1).plusMonths(month).toString())
                    .toList())
            .withChannel("health", Summaries.simulated(120, 2, 24).panel())
            .withCovariate(
                Covariate.ofLevels(
                    "sex",
                    List.of("female", "male"),
                    IntStream.range(0, 120)
                        .map(s -> s % 5 == 0 ? s % 2 : truth.label(s) % 2)
                        .toArray()))
            .withCovariate(
                Covariate.ofNumbers(
                    "age",
                    IntStream.range(0, 120)
                        .mapToDouble(s -> 20 + s % 17 + 5 * truth.label(s))
                        .toArray()));
    Model model =
        Summaries.MODEL
            .withFreeWeights(true)
            .withFirstState(true)
            .withOrder(2)
            .withPeriods(List.of(13))
            .withClusterOn(List.of("sex"));
    Summary summary =
        Summaries.of(panel, model, Summaries.around(truth, 0.05, 40, 1), SummaryOptions.DEFAULT);
    return new Example("options", panel, summary.withSegments(2));
  }

  /** Thirty clusters that each dwell in a few of fifty states, refreshed from ten. */
  static Example crowded() {
    UniformRandomProvider random = new Seed(1).generator();
    PanelBuilder builder =
        Panel.builder(IntStream.range(0, 50).mapToObj(state -> "Department " + state).toList());
    for (int series = 0; series < 300; series++) {
      int first = series % 30 * 5 / 3;
      builder.addValues(
          "s" + series,
          IntStream.range(0, 30 + series % 11)
              .map(step -> random.nextInt(5) == 0 ? random.nextInt(50) : (first + step / 12) % 50)
              .toArray());
    }
    Example now = planted("30 clusters of 50 states", builder.build(), 30);
    Summary before =
        Summaries.of(
            Panels.slice(now.panel(), 0, 250),
            List.of(Partition.of(250, series -> series % 30 / 3)));
    return new Example(
        now.name(), now.panel(), Continuity.link(Lineage.of("before", before), now.summary()));
  }

  static Example hostile() {
    PanelBuilder builder = Panel.builder(List.of(MARKUP, CONTROLS, "=1+1", "😀".repeat(99)));
    for (int series = 0; series < 30; series++) {
      String id = series + (series % 2 == 0 ? MARKUP : CONTROLS);
      builder.addValues(id, series % 4, 0, Panel.MISSING, 1, series % 3);
    }
    Panel panel = builder.build();
    return new Example(MARKUP + CONTROLS, panel, Summaries.withEveryPart(panel, Model.defaults()));
  }

  static Example planted(String name, Panel panel, int clusters) {
    Partition truth = Partition.of(panel.seriesCount(), series -> series % clusters);
    Model model = Summaries.MODEL.withMaxClusters(Math.max(10, clusters));
    List<Partition> draws = Summaries.around(truth, 0.1, 20, 1);
    return new Example(name, panel, Summaries.of(panel, model, draws, SummaryOptions.DEFAULT));
  }
}
