package io.panelmix.files.table;

import io.panelmix.files.text.ReadAdvice;
import io.panelmix.files.text.ReadException;
import io.panelmix.files.text.TextRow;
import io.panelmix.panel.Copies;
import io.panelmix.panel.Covariate;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table of covariates that the user did not name. Since nobody asked for any one
 * of them, a column that cannot be a covariate is left out with a note, and not refused.
 */
public final class UnnamedCovariates {
  private final Table table;
  private final List<Candidate> candidates;

  public UnnamedCovariates(Table table, int idColumn) {
    this.table = table;
    candidates =
        ColumnLookup.withoutRowNames(table).stream()
            .filter(column -> column != idColumn)
            .map(Candidate::new)
            .toList();
  }

  /** Records the covariates on a row of this series. */
  public void add(String id, TextRow row) {
    candidates.forEach(candidate -> candidate.add(id, row));
  }

  /** Refuses the table if the panel gains nothing at all from it. */
  public Panel addTo(Panel panel) {
    Panel wider = panel;
    for (Candidate candidate : candidates) {
      wider = candidate.addTo(wider);
    }
    if (table.hints().covariates().isEmpty()
        && wider.covariates().size() == panel.covariates().size()) {
      throw table.fault(
          "no column beside the ids can be a covariate"
              + candidates.stream().findFirst().map(first -> "; " + first.note()).orElse("."));
    }
    return wider;
  }

  private final class Candidate {
    private final int column;
    private final List<String> notes = new ArrayList<>();
    private final CovariateValues values;
    private @Nullable String fault;

    Candidate(int column) {
      this.column = column;
      values = new CovariateValues(table.name(column), table.hints(), notes);
    }

    void add(String id, TextRow row) {
      if (fault == null) {
        try {
          values.add(id, row.cell(column), row.line());
        } catch (InvalidInputException e) {
          fault = ReadException.onCommandLine(e);
        }
      }
    }

    Panel addTo(Panel panel) {
      if (fault == null) {
        try {
          Covariate covariate = values.inOrderOf(table.facts().rowIds(panel));
          checkLevelsRecur(covariate, panel);
          Panel wider = panel.withCovariate(covariate);
          table.notes().addAll(notes);
          return wider;
        } catch (InvalidInputException e) {
          fault = ReadException.onCommandLine(e);
        }
      }
      table.notes().add(note());
      return panel;
    }

    String note() {
      String cause = ReadAdvice.guarded(Objects.requireNonNull(fault));
      return table.describe(column) + " was left out: " + cause + (cause.endsWith(".") ? "" : ".");
    }
  }

  /** Names and second ids would describe nothing. */
  private static void checkLevelsRecur(Covariate covariate, Panel panel) {
    long known =
        Copies.in(panel)
            .originals()
            .filter(series -> covariate.level(series) != Panel.MISSING)
            .count();
    if (known > Covariate.MOST_UNCUT && covariate.levels().size() == known) {
      throw new InvalidInputException("no two series share a value");
    }
  }
}
