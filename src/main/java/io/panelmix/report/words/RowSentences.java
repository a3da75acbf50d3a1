package io.panelmix.report.words;

import io.panelmix.model.Model;
import io.panelmix.model.Row;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.UserText;
import io.panelmix.summary.Cluster;
import io.panelmix.summary.Phrases;
import io.panelmix.summary.RowEstimate;
import io.panelmix.summary.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Words for the rows that a model has beside, or in place of, those of the transition matrix. */
public record RowSentences(Summary summary) {
  private static final int MOST_TRANSITION_ROWS = 8;
  private static final int MOST_OUTCOMES = 5;
  private static final double LEAST_SHOWN = 0.005;

  /** Whether the transition matrix is a mean of several rows for each state. */
  public boolean pools() {
    Model model = summary.provenance().model();
    return model.order() > 1 || !model.periods().isEmpty();
  }

  /** What the transition matrix is a mean over, if it pools. */
  public String pooledOver() {
    Model model = summary.provenance().model();
    return model.order() == 1
        ? "all periods"
        : model.periods().isEmpty() ? "all histories" : "all periods and histories";
  }

  /** The rows that the matrix does not show already. */
  public IntStream added() {
    return IntStream.range(0, summary.rows().size())
        .filter(row -> pools() || !ModelRows.isOwnTransition(summary.rows().get(row)));
  }

  /** What the rows of one kind, source and period have in common. */
  public String title(Row row) {
    String source = row.source().isEmpty() ? "" : " of " + UserText.quoted(row.source());
    return switch (row.kind()) {
      case COVARIATE -> "Covariate " + UserText.quoted(row.source());
      case FIRST_STATE -> "First state" + source;
      case TRANSITION -> "Transitions" + source + Phrases.period(row, summary.provenance().model());
    };
  }

  /** A line for each first state and covariate, and for the transitions that were seen most. */
  public List<String> lines(Cluster cluster) {
    List<String> lines = new ArrayList<>();
    added().filter(row -> !isTransition(row)).forEach(row -> lines.add(line(cluster, row)));
    int[] seen =
        added().filter(row -> isTransition(row) && cluster.rows().get(row).count() > 0).toArray();
    mostSeen(cluster, seen, MOST_TRANSITION_ROWS).forEach(row -> lines.add(line(cluster, row)));
    if (seen.length > MOST_TRANSITION_ROWS) {
      lines.add(
          "These are the %s most seen of its %s rows of transitions; --json has them all."
              .formatted(MOST_TRANSITION_ROWS, NumberFormats.count(seen.length)));
    }
    return lines;
  }

  /** In their own order. */
  public static IntStream mostSeen(Cluster cluster, int[] rows, int most) {
    return IntStream.of(rows)
        .boxed()
        .sorted(Comparator.comparingInt(row -> -cluster.rows().get(row).count()))
        .limit(most)
        .mapToInt(row -> row)
        .sorted();
  }

  /** The likeliest outcomes, each with its probability. */
  public static String outcomes(Row row, RowEstimate estimate) {
    return IntStream.range(0, row.outcomes().size())
        .boxed()
        .filter(outcome -> estimate.mean().get(outcome) >= LEAST_SHOWN)
        .sorted(Comparator.comparingDouble(outcome -> -estimate.mean().get(outcome)))
        .limit(MOST_OUTCOMES)
        .map(
            outcome ->
                UserText.quoted(row.outcomes().get(outcome))
                    + " "
                    + NumberFormats.decimals(estimate.mean().get(outcome), 2))
        .collect(Collectors.joining(", "));
  }

  private String line(Cluster cluster, int index) {
    Row row = summary.rows().get(index);
    RowEstimate estimate = cluster.rows().get(index);
    String history =
        row.history().isEmpty()
            ? ""
            : row.history().stream()
                .map(UserText::quoted)
                .collect(Collectors.joining(", ", " after ", ""));
    return "%s%s (%s seen): %s"
        .formatted(
            title(row), history, NumberFormats.count(estimate.count()), outcomes(row, estimate));
  }

  private boolean isTransition(int row) {
    return summary.rows().get(row).kind() == Row.Kind.TRANSITION;
  }
}
