package io.panelmix.files;

import io.panelmix.files.layout.CountReader;
import io.panelmix.files.layout.LayoutSigns;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.ReadHints;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.LogNames;
import io.panelmix.files.text.TextRow;
import io.panelmix.files.time.TimeHeader;
import io.panelmix.panel.Panel;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Tells the layout of a table from its header and first rows. */
final class LayoutGuess {
  private static final int LEAST_SORTED_ROWS = 8;

  private final Table table;
  private final TimeHeader times;
  private final List<Integer> columns;
  private final LayoutSigns signs;

  private LayoutGuess(Table table) {
    this.table = table;
    times = table.times();
    columns = ColumnLookup.withoutRowNames(table);
    signs = new LayoutSigns(table);
  }

  static Layout of(Table table) {
    ReadHints hints = table.hints();
    Set<ColumnRole> given = hints.roles().keySet();
    if (!Collections.disjoint(
        given, Set.of(ColumnRole.START, ColumnRole.END, ColumnRole.DURATION))) {
      return Layout.SPELLS;
    }
    if (!Collections.disjoint(given, Set.of(ColumnRole.FROM, ColumnRole.TO, ColumnRole.COUNT))) {
      return Layout.COUNTS;
    }
    if (!hints.columns().isEmpty()
        || hints.sequenceSeparator() != null
        || hints.runLengths() != null) {
      return Layout.WIDE;
    }
    if (given.contains(ColumnRole.TIME) || table.listsEvents()) {
      return Layout.LONG;
    }
    LayoutGuess guess = new LayoutGuess(table);
    Layout layout = given.contains(ColumnRole.STATE) ? Layout.LONG : guess.guess();
    if (layout == Layout.LONG && guess.signs.showDurations()) {
      throw table.fault(
          "these columns look like spells, each with its duration. Give --layout spells to read them so, or --layout long to make each row one step.");
    }
    return layout;
  }

  private Layout guess() {
    if (signs.showPaths()) {
      return Layout.WIDE;
    }
    boolean pairs = has(ColumnRole.FROM) && has(ColumnRole.TO);
    boolean namesEvents = !ColumnLookup.matching(table, LogNames::isEvent).isEmpty();
    if (signs.showLog()
        && (namesEvents
            ? table.allowsTies() || !has(ColumnRole.END)
            : table.allowsTies() && !pairs)) {
      return Layout.LONG;
    }
    boolean spans = has(ColumnRole.START) && has(ColumnRole.END) && times.size() < 3;
    if (pairs && times.size() < 3) {
      if (has(ColumnRole.COUNT) || !has(ColumnRole.STATE) || CountReader.countsInValues(table)) {
        return Layout.COUNTS;
      }
    }
    if (spans && (has(ColumnRole.STATE) || idsRepeat())) {
      throw table.fault(
          "these columns look like spells, with a start and an end. Give --layout spells to read"
              + " them so, --time-step row to make each row one step, or --layout counts if the two are states.");
    }
    if (looksLikeCounts()) {
      return Layout.COUNTS;
    }
    return isLong() || signs.showLog() ? Layout.LONG : Layout.WIDE;
  }

  /** An id that repeats, two columns over the same states, and counts, whatever their names. */
  private boolean looksLikeCounts() {
    if (columns.size() != 4
        || has(ColumnRole.TIME)
        || table.isUnique(columns.get(0))
        || (times.size() > 2 && times.isTelling())) {
      return false;
    }
    List<String> from = table.values(columns.get(1));
    boolean endsInCounts =
        table.header().isEmpty()
            ? from.stream().noneMatch(Cells::isNumber)
                && table.values(columns.get(3)).stream().allMatch(Cells::isNumber)
            : ColumnNames.fits(ColumnRole.COUNT, table.name(columns.get(3)));
    Set<String> left = Set.copyOf(from);
    return endsInCounts
        && 2 * table.values(columns.get(2)).stream().filter(left::contains).count() >= from.size();
  }

  private boolean isLong() {
    if (has(ColumnRole.TIME) && has(ColumnRole.STATE) && times.size() < 3) {
      return times.size() < 2
          || !has(ColumnRole.ID)
          || ColumnLookup.named(table, ColumnRole.ID).stream().anyMatch(table::repeats);
    }
    if (times.size() >= 2 && (times.isTelling() || has(ColumnRole.ID) || has(ColumnRole.TIME))) {
      return has(ColumnRole.TIME) && idsRepeat();
    }
    if (has(ColumnRole.ID)) {
      return idsRepeat()
          || (columns.size() == 3 && (has(ColumnRole.TIME) || has(ColumnRole.STATE)));
    }
    boolean listsStates =
        columns.size() <= 3
            && ColumnLookup.named(table, ColumnRole.STATE).stream().anyMatch(table::repeats);
    return has(ColumnRole.TIME) || listsStates || looksLong();
  }

  private boolean has(ColumnRole role) {
    return !ColumnLookup.named(table, role).isEmpty() || table.hints().roles().containsKey(role);
  }

  private boolean idsRepeat() {
    int given = ColumnLookup.given(table, ColumnRole.ID);
    List<Integer> ids =
        given == ColumnLookup.NONE ? ColumnLookup.named(table, ColumnRole.ID) : List.of(given);
    return !ids.isEmpty() && ids.stream().allMatch(table::repeats);
  }

  /** Three unnamed columns are long if an id and a time, unlike the states, fix each row. */
  private boolean looksLong() {
    if (columns.size() != 3 || table.isUnique(columns.get(0))) {
      return false;
    }
    if (!signs.hasRowKey(columns)) {
      return false;
    }
    List<Set<String>> values = columns.stream().map(table::values).map(Set::copyOf).toList();
    boolean oneStandsApart =
        IntStream.range(0, 3)
            .anyMatch(
                at ->
                    Collections.disjoint(values.get(at), values.get((at + 1) % 3))
                        && Collections.disjoint(values.get(at), values.get((at + 2) % 3)));
    if (!oneStandsApart
        && !isSortedByIdAndTime()
        && values.stream().allMatch(own -> own.size() <= Panel.MAX_STATES)) {
      throw table.fault(
          "these three columns could be an id, a time and a state, or three steps of a series."
              + " Give --layout long or --layout wide.");
    }
    return true;
  }

  /** Series in a wide table would hardly stand in this order by chance. */
  private boolean isSortedByIdAndTime() {
    Comparator<TextRow> order =
        Comparator.<TextRow>comparingDouble(row -> Cells.number(row.cell(columns.get(0))))
            .thenComparingDouble(row -> Cells.number(row.cell(columns.get(1))));
    List<TextRow> rows = table.head();
    return rows.size() >= LEAST_SORTED_ROWS
        && columns.subList(0, 2).stream()
            .map(table::values)
            .flatMap(List::stream)
            .allMatch(Cells::isNumber)
        && IntStream.range(1, rows.size())
            .allMatch(at -> order.compare(rows.get(at - 1), rows.get(at)) < 0);
  }
}
