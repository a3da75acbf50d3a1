package io.panelmix.report.page;

import io.panelmix.report.chart.Element;
import io.panelmix.report.chart.HeatMap;
import io.panelmix.report.words.ClusterWords;
import io.panelmix.report.words.Largest;
import io.panelmix.report.words.NumberFormats;
import io.panelmix.report.words.RowSentences;
import io.panelmix.report.words.Sentences;
import io.panelmix.summary.ClusterGroup;
import io.panelmix.summary.Estimate;
import io.panelmix.summary.RowEstimate;
import io.panelmix.summary.Summary;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The transition matrix of a cluster or segment. Of many states, it shows those with the most time.
 */
final class MatrixFigure implements HeatMap.Cells {
  private static final int NAME_LENGTH = 30;

  private final Summary summary;
  private final List<Integer> states;

  /** For each of those states. */
  private final List<RowEstimate> rows;

  MatrixFigure(ClusterGroup group) {
    summary = group.summary();
    List<Integer> main = Largest.orAll(group.timeShares(), HeatMap.MOST_WRITTEN);
    states = main.isEmpty() ? List.of(0) : main;
    rows = states.stream().map(group::matrixRow).toList();
  }

  /** {@code owner} names the cluster or segment. */
  Element draw(String owner) {
    RowSentences words = new RowSentences(summary);
    String caption =
        "Mean transition matrix"
            + (states.size() < summary.states().size()
                ? " of the " + Sentences.counted(states.size(), "main state")
                : "")
            + (words.pools() ? " over " + words.pooledOver() : "")
            + ", from row to column";
    List<Integer> counts = rows.stream().map(RowEstimate::count).toList();
    String key =
        "On the right, the transitions behind each row."
            + (counts.stream().anyMatch(count -> count > 0 && count < ClusterWords.FEW_TRANSITIONS)
                ? " Unshaded rows have under %s, and are rough."
                    .formatted(ClusterWords.FEW_TRANSITIONS)
                : "")
            + (counts.contains(0) ? " Rows marked † have none, and rest on the prior alone." : "");
    HeatMap map = new HeatMap(states.stream().map(summary.states()::get).toList(), this, 210);
    return Html.figure(caption, map.draw("Transition matrix of " + owner, counts))
        .add(Element.of("p.key", key));
  }

  /** Of the rows in which members were seen, and of many states only those that are not rough. */
  Element intervals() {
    IntFunction<List<Object>> cells =
        row ->
            Stream.concat(
                    Stream.<Object>of(name(row), NumberFormats.count(rows.get(row).count())),
                    states.stream().map(to -> NumberFormats.interval(rows.get(row).at(to), 3)))
                .toList();
    Stream<String> names = IntStream.range(0, states.size()).mapToObj(this::name);
    int least = states.size() < summary.states().size() ? ClusterWords.FEW_TRANSITIONS : 1;
    IntStream seen =
        IntStream.range(0, states.size()).filter(row -> rows.get(row).count() >= least);
    return Html.table(
        Stream.concat(Stream.of("From \\ to", "Transitions"), names).toList(),
        seen.mapToObj(cells));
  }

  @Override
  public double value(int row, int column) {
    return rows.get(row).mean().get(states.get(column));
  }

  @Override
  public String tip(int row, int column) {
    Estimate estimate = rows.get(row).at(states.get(column));
    return "%s → %s: %s, Monte Carlo error %s"
        .formatted(
            name(row),
            name(column),
            NumberFormats.interval(estimate, 3),
            NumberFormats.decimals(estimate.error(), 4));
  }

  private String name(int position) {
    return NumberFormats.name(summary.states().get(states.get(position)), NAME_LENGTH);
  }
}
