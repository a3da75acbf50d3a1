package io.panelmix.files.layout;

import io.panelmix.files.series.SeriesRows;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.ReadHints;
import io.panelmix.files.table.Table;
import io.panelmix.files.table.UnnamedCovariates;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.Messages;
import io.panelmix.panel.Copies;
import io.panelmix.panel.Panel;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads a table of covariates, with a row for each series of a panel, in any order. */
public final class CovariateReader {
  private CovariateReader() {}

  /** The panel with the covariates that the table's hints name, and then perhaps all others. */
  public static Panel read(Table table, Panel panel, boolean unnamedToo) {
    Set<String> ids = new HashSet<>(panel.seriesIds());
    int idColumn = idColumn(table, ids);
    Optional<UnnamedCovariates> unnamed =
        unnamedToo ? Optional.of(new UnnamedCovariates(table, idColumn)) : Optional.empty();
    Set<String> lacking = new LinkedHashSet<>(Copies.in(panel).originalIds());
    Set<String> others = new LinkedHashSet<>();
    table.forEachRow(
        row -> {
          String id = SeriesRows.checkedId(row.cell(idColumn), row);
          if (ids.contains(id)) {
            lacking.remove(id);
            table.facts().add(id, row);
            unnamed.ifPresent(columns -> columns.add(id, row));
          } else {
            others.add(id);
          }
        });
    if (!lacking.isEmpty()) {
      throw table.fault(
          "the ids do not match: %s lacks the panel's series %s%s. Each series needs a row, though its cells may be empty."
              .formatted(
                  table.describe(idColumn),
                  Messages.some(lacking),
                  others.isEmpty()
                      ? ""
                      : ", and has " + Messages.some(others) + ", which the panel lacks"));
    }
    if (!others.isEmpty()) {
      table
          .notes()
          .add("rows not used, since the panel has no such series: " + Messages.some(others) + ".");
    }
    Panel named = table.facts().addTo(panel);
    return unnamed.map(columns -> columns.addTo(named)).orElse(named);
  }

  /** The column that was given for ids, if this table has its name; else one that holds ids. */
  private static int idColumn(Table table, Set<String> ids) {
    if (table.joinedColumn(ColumnRole.ID) != ColumnLookup.NONE) {
      return table.joinedColumn(ColumnRole.ID);
    }
    String given = table.hints().roles().getOrDefault(ColumnRole.ID, ReadHints.NO_COLUMN);
    List<Integer> named = ColumnLookup.named(table, ColumnRole.ID);
    int first = ColumnLookup.withoutRowNames(table).get(0);
    Predicate<Integer> holdsIds = column -> table.values(column).stream().anyMatch(ids::contains);
    // Row numbers come last, since they would also match ids that are numbers.
    Stream<Integer> usual = Stream.concat(named.stream(), Stream.of(first).filter(table::isUnique));
    return table.columns().stream()
        .filter(column -> table.name(column).equalsIgnoreCase(given))
        .findFirst()
        .or(() -> usual.filter(holdsIds).findFirst())
        .orElse(named.isEmpty() ? table.columns().get(0) : named.get(0));
  }
}
