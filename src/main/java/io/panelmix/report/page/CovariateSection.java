package io.panelmix.report.page;

import io.panelmix.report.chart.Element;
import io.panelmix.report.chart.ProfilePlot;
import io.panelmix.report.words.CovariateTables;
import io.panelmix.report.words.NumberFormats;
import io.panelmix.summary.Estimate;
import io.panelmix.summary.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A covariate's profiles and tables on the page. */
record CovariateSection(CovariateTables covariate) {
  static Stream<Element> drawAll(Summary summary) {
    return IntStream.range(0, summary.covariates().size())
        .mapToObj(
            at ->
                new CovariateSection(new CovariateTables(summary, summary.covariates().get(at)))
                    .draw("covariate-" + (at + 1)));
  }

  private Element draw(String id) {
    return Html.section(id, covariate.title(), covariate.note())
        .add(profiles().stream())
        .add(covariate.tables().stream().map(this::folded));
  }

  /** The levels share a scale, which ends at the highest of their intervals. */
  private Optional<Element> profiles() {
    List<Integer> levels = covariate.shownLevels();
    if (levels.isEmpty()) {
      return Optional.empty();
    }
    double most = levels.stream().flatMapToDouble(this::extents).max().orElseThrow();
    Stream<Element> plots =
        levels.stream()
            .map(
                level ->
                    Html.figure(
                        covariate.name(level)
                            + ": "
                            + NumberFormats.percent(covariate.overall(level))
                            + " of all",
                        ProfilePlot.draw(covariate, level, most)));
    return Optional.of(
        Element.of("div")
            .add(
                Element.of("div.row levels").add(plots),
                Element.of(
                    "p.key",
                    "Each level's share of each cluster, with its interval. The dashed line is its share of all the series.")));
  }

  private DoubleStream extents(int level) {
    DoubleStream highs =
        IntStream.range(0, covariate.summary().clusters().size())
            .mapToDouble(
                cluster -> covariate.share(cluster, level).map(Estimate::high).orElse(0.0));
    return DoubleStream.concat(highs, DoubleStream.of(covariate.overall(level)));
  }

  private Element folded(CovariateTables.Table table) {
    List<Integer> levels = covariate.shownLevels();
    Stream<String> names =
        levels.stream().map(level -> covariate.name(level) + " (" + covariate.size(level) + ")");
    Stream<List<Object>> rows =
        IntStream.range(0, covariate.summary().clusters().size())
            .mapToObj(cluster -> row(table, cluster, levels));
    return Html.folded(
            table.caption(), Html.table(Stream.concat(Stream.of("Cluster"), names).toList(), rows))
        .with("class", "rows");
  }

  private List<Object> row(CovariateTables.Table table, int cluster, List<Integer> levels) {
    List<Object> cells = new ArrayList<>();
    cells.add(Html.clusterChip(covariate.summary().clusters().get(cluster).id()));
    for (int level : levels) {
      cells.add(table.cells().at(cluster, level).<Object>map(Html::shaded).orElse("no values"));
    }
    return cells;
  }
}
