package io.panelmix.report;

import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import io.panelmix.panel.UserText;
import io.panelmix.summary.Summaries;
import io.panelmix.summary.Summary;
import io.panelmix.summary.SummaryOptions;
import io.panelmix.support.Panels;
import java.util.List;
import java.util.stream.Stream;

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
        hostile());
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
