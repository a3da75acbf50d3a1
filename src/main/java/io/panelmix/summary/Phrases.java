package io.panelmix.summary;

import io.panelmix.model.Model;
import io.panelmix.model.Row;

/** Wording that a summary's own sentences share with the reports. */
public final class Phrases {
  private Phrases() {}

  /** A whole percentage that is 0% or 100% only if the share is exactly that. */
  public static String percent(double share) {
    if (share > 0 && share < 0.005) {
      return "<1%";
    }
    if (share >= 0.995 && share < 1) {
      return ">99%";
    }
    return Double.isFinite(share) ? Math.round(100 * share) + "%" : "n/a";
  }

  /** The steps of a row's period, after a space; nothing if the model has no periods. */
  public static String period(Row row, Model model) {
    return model.periods().stream()
        .filter(start -> start > row.periodStart())
        .findFirst()
        .map(next -> " at steps " + row.periodStart() + " to " + (next - 1))
        .orElse(model.periods().isEmpty() ? "" : " from step " + row.periodStart());
  }
}
