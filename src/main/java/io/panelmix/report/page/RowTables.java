package io.panelmix.report.page;

import io.panelmix.model.Row;
import io.panelmix.panel.IntList;
import io.panelmix.report.chart.Element;
import io.panelmix.report.words.ClusterWords;
import io.panelmix.report.words.NumberFormats;
import io.panelmix.report.words.RowSentences;
import io.panelmix.summary.Cluster;
import io.panelmix.summary.RowEstimate;
import io.panelmix.summary.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A cluster's first states, covariates and further transitions, as shaded tables. */
record RowTables(Summary summary, Cluster cluster) {
  private static final int MOST_ROWS = 30;
  private static final int MOST_COLUMNS = 12;
  private static final int NAME_LENGTH = 20;

  /** One for each kind of row, source and period. Those of transitions are folded. */
  Stream<Element> draw() {
    RowSentences words = new RowSentences(summary);
    Map<List<Object>, IntList> groups = new LinkedHashMap<>();
    words
        .added()
        .forEach(
            index -> {
              Row row = summary.rows().get(index);
              groups
                  .computeIfAbsent(
                      List.of(row.kind(), row.source(), row.periodStart()), unseen -> new IntList())
                  .add(index);
            });
    return groups.values().stream()
        .map(IntList::toArray)
        .sorted(
            Comparator.comparing(rows -> summary.rows().get(rows[0]).kind() == Row.Kind.TRANSITION))
        .flatMap(rows -> group(words, rows).stream());
  }

  private Optional<Element> group(RowSentences words, int[] rows) {
    Row first = summary.rows().get(rows[0]);
    if (first.kind() != Row.Kind.TRANSITION) {
      return Optional.of(Html.figure(words.title(first), table(rows)).with("class", "rows"));
    }
    int[] seen = IntStream.of(rows).filter(row -> cluster.rows().get(row).count() > 0).toArray();
    String title =
        words.title(first)
            + (seen.length > MOST_ROWS
                ? ": the %s most seen of %s rows"
                    .formatted(MOST_ROWS, NumberFormats.count(seen.length))
                : "");
    return seen.length == 0
        ? Optional.empty()
        : Optional.of(
            Html.folded(title, table(RowSentences.mostSeen(cluster, seen, MOST_ROWS).toArray())));
  }

  private Element table(int[] rows) {
    Row first = summary.rows().get(rows[0]);
    List<String> headings =
        new ArrayList<>(first.history().isEmpty() ? List.of("Seen") : List.of("After", "Seen"));
    headings.addAll(
        first.outcomes().size() > MOST_COLUMNS
            ? List.of("Likeliest")
            : first.outcomes().stream().map(RowTables::name).toList());
    return Html.table(headings, IntStream.of(rows).mapToObj(this::cells));
  }

  private List<Object> cells(int index) {
    Row row = summary.rows().get(index);
    RowEstimate estimate = cluster.rows().get(index);
    List<Object> cells = new ArrayList<>();
    if (!row.history().isEmpty()) {
      cells.add(row.history().stream().map(RowTables::name).collect(Collectors.joining(" → ")));
    }
    boolean few = estimate.count() < ClusterWords.FEW_TRANSITIONS;
    cells.add(NumberFormats.count(estimate.count()) + (few ? ", so rough" : ""));
    if (row.outcomes().size() > MOST_COLUMNS) {
      cells.add(RowSentences.outcomes(row, estimate));
    } else {
      IntStream.range(0, row.outcomes().size())
          .forEach(
              outcome ->
                  cells.add(
                      few
                          ? Element.of(
                              "span.rough", NumberFormats.interval(estimate.at(outcome), 2))
                          : Html.shaded(estimate.at(outcome))));
    }
    return cells;
  }

  private static String name(String text) {
    return NumberFormats.name(text, NAME_LENGTH);
  }
}
