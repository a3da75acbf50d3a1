package io.panelmix.report.page;

import io.panelmix.panel.Panel;
import io.panelmix.report.chart.Element;
import io.panelmix.report.words.CutTable;
import io.panelmix.summary.Summary;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sections of the page, in order. */
public final class Page {
  private Page() {}

  /** Without the panel there are no plots over time. */
  public static Element body(String title, Summary summary, @Nullable Panel panel) {
    GroupFigures figures = new GroupFigures(summary, panel);
    OverviewSections overview = new OverviewSections(summary, figures);
    RunSections run = new RunSections(summary);
    Stream<Element> clusters = Stream.of(overview.clusters());
    Stream<Element> segments =
        CutTable.of(summary).stream().flatMap(cuts -> new SegmentSections(cuts, figures).draw());
    return Element.of("main")
        .add(overview.header(title), overview.guarantee())
        .add(overview.warnings().stream())
        .add(overview.changes().stream())
        .add(
            summary.segmentCount() == null
                ? Stream.concat(clusters, segments)
                : Stream.concat(segments, clusters))
        .add(
            summary.clusters().stream()
                .map(cluster -> new ClusterSection(summary, cluster, figures).draw()))
        .add(CovariateSection.drawAll(summary))
        .add(new SeriesSection(summary).draw(), new ModesSection(summary).draw())
        .add(run.diagnostics(), run.provenance());
  }
}
