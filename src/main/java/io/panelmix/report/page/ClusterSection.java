package io.panelmix.report.page;

import io.panelmix.report.chart.Element;
import io.panelmix.report.words.ClusterWords;
import io.panelmix.report.words.NumberFormats;
import io.panelmix.summary.Cluster;
import io.panelmix.summary.ClusterGroup;
import io.panelmix.summary.Summary;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One cluster: what sets it apart, its series over time, its transitions and its estimates by
 * state.
 */
record ClusterSection(Summary summary, Cluster cluster, GroupFigures figures) {
  private static final int NAME_LENGTH = 30;

  Element draw() {
    ClusterGroup group = new ClusterGroup(summary, List.of(cluster));
    ClusterWords words = new ClusterWords(summary);
    String facts =
        "%s · %s · %s · typical members: %s"
            .formatted(
                words.size(cluster.size()),
                String.join(" · ", words.certainty(cluster)),
                words.weight(cluster),
                cluster.typicalMembers().stream()
                    .map(id -> NumberFormats.name(id, NAME_LENGTH))
                    .collect(Collectors.joining(", ")));
    MatrixFigure matrix = new MatrixFigure(group);
    return Html.section("cluster-" + cluster.id(), "Cluster " + cluster.id(), facts)
        .add(
            Element.of("p.says", summary.description(cluster.id())),
            figures.legend(group, "Time observed"))
        .add(figures.rows(group, cluster.typicalMembers(), matrix.draw("cluster " + cluster.id())))
        .add(new RowTables(summary, cluster).draw())
        .add(
            Html.folded(
                "Time, long run, expected stay and heterogeneity of each state",
                byState(group.timeShares())),
            Html.folded(
                NumberFormats.mass(summary.credibleMass()) + " credible intervals of the matrix",
                matrix.intervals()));
  }

  private Element byState(List<Double> time) {
    IntFunction<List<Object>> row =
        state ->
            List.of(
                NumberFormats.name(summary.states().get(state), NAME_LENGTH),
                NumberFormats.percent(time.get(state)),
                NumberFormats.percent(cluster.longRun().get(state)),
                NumberFormats.amount(cluster.expectedStay().get(state)),
                NumberFormats.count(cluster.rowCounts().get(state)),
                NumberFormats.amount(cluster.rowConcentration().get(state)));
    Element table =
        Html.table(
            List.of(
                "State",
                "Time observed",
                "Long run",
                "Expected stay",
                "Transitions",
                "Concentration Σ"),
            IntStream.range(0, time.size()).mapToObj(row));
    return Element.of("div")
        .add(
            table,
            Html.note(
                "The long run is the limit if the matrix went on for ever, and can be far from anything observed. The smaller Σ, the more variable the row of the matrix."));
  }
}
