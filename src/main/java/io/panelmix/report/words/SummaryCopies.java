package io.panelmix.report.words;

import io.panelmix.panel.Copies;
import io.panelmix.summary.Summary;
import java.util.List;
import java.util.Objects;

/** Tells the copies that a frequency made, where there is only a summary to go by. */
public final class SummaryCopies {
  private SummaryCopies() {}

  public static Copies in(Summary summary) {
    List<List<?>> figures =
        List.of(
            summary.assignments(),
            summary.confidences(),
            summary.memberships(),
            summary.forecasts());
    return new Copies(
        summary.seriesIds(),
        series ->
            figures.stream()
                .allMatch(each -> Objects.equals(each.get(series - 1), each.get(series))));
  }
}
