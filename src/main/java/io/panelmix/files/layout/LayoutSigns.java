package io.panelmix.files.layout;

import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.IdKind;
import io.panelmix.files.text.LogNames;
import java.util.List;

/** The signs of event logs, paths and spells, for telling the layout of a table. */
public final class LayoutSigns {
  private final Table table;
  private final List<Integer> ids;
  private final List<Integer> times;

  public LayoutSigns(Table table) {
    this.table = table;
    int given = ColumnLookup.given(table, ColumnRole.ID);
    ids =
        given == ColumnLookup.NONE
            ? ColumnLookup.matching(table, name -> IdKind.of(name) != IdKind.NONE)
            : List.of(given);
    times =
        new TimeCandidates(table, table.columns()).all().stream().flatMap(List::stream).toList();
  }

  /** Whether some two columns, as an id and a time, fix each row. */
  public boolean hasRowKey(List<Integer> columns) {
    return !LongColumns.keys(table, columns, columns).isEmpty();
  }

  /** A time, beside ids that recur or a column that is named as the events of a log are. */
  public boolean showLog() {
    boolean namesEvents = !ColumnLookup.matching(table, LogNames::isEvent).isEmpty();
    boolean namesStates =
        !ColumnLookup.matching(
                table,
                name -> LogNames.mayBeState(name) || ColumnNames.fits(ColumnRole.STATE, name))
            .isEmpty();
    boolean recur = ids.stream().anyMatch(table::repeats) && !subjectsOccurOnce();
    if (times.isEmpty()) {
      return table.times().size() < 2
          && recur
          && (namesEvents || namesStates)
          && ids.stream().allMatch(table::repeats);
    }
    return table.times().size() < 2
        ? recur || namesEvents || (namesStates && !table.headIsAll())
        : recur && namesEvents;
  }

  /** A column of whole series. Beside times and ids that recur, it would hold single pages. */
  public boolean showPaths() {
    int path = PathColumn.of(table);
    if (path == ColumnLookup.NONE) {
      return false;
    }
    boolean lists = PathColumn.holdsLists(table, path);
    boolean named = LogNames.isPath(table.name(path));
    boolean recur = !ids.isEmpty() && ids.stream().allMatch(table::repeats);
    if (!lists && ColumnNames.fits(ColumnRole.STATE, table.name(path))) {
      return false;
    }
    int first = ColumnLookup.withoutRowNames(table).get(0);
    boolean labelled =
        first != path
            && IdKind.of(table.name(first)) == IdKind.NONE
            && times.isEmpty()
            && !Cells.isNumber(table.head().get(0).cell(first))
            && table.isUnique(first);
    boolean oneEach =
        table.headIsAll()
            && (labelled
                || ids.stream()
                    .anyMatch(
                        id -> IdKind.of(table.name(id)) == IdKind.SUBJECT && table.isUnique(id)));
    if (PathColumn.holdsJourneys(table, path) || (named && oneEach)) {
      return true;
    }
    if (times.isEmpty()) {
      return !recur || (named && (lists || PathColumn.holdsArrows(table, path)));
    }

    boolean clear = lists || PathColumn.holdsArrows(table, path);
    return subjectsOccurOnce() || (clear && !recur && (named || !showLog()));
  }

  /** A plain id that is unique may number the rows of a log, if other ids recur. */
  private boolean subjectsOccurOnce() {
    List<Integer> subjects =
        ids.stream().filter(id -> IdKind.of(table.name(id)) == IdKind.SUBJECT).toList();
    if (!table.headIsAll() || ids.isEmpty()) {
      return false;
    }
    if (!subjects.isEmpty()) {
      return subjects.stream().allMatch(table::isUnique);
    }
    boolean timed = !times.stream().map(table::name).allMatch(ColumnNames::isCovariate);
    return timed ? ids.stream().allMatch(table::isUnique) : ids.stream().anyMatch(table::isUnique);
  }

  /** Durations beside a start, or without anything else that could be the time. */
  public boolean showDurations() {
    int id = ids.isEmpty() ? ColumnLookup.NONE : ids.get(0);
    List<Integer> starts = ColumnLookup.named(table, ColumnRole.START);
    if (starts.isEmpty()) {
      List<Integer> durations =
          table.columns().stream()
              .filter(column -> SpellColumns.holdsDurations(table, id, column))
              .toList();
      List<Integer> others =
          ColumnLookup.withoutRowNames(table).stream()
              .filter(column -> !durations.contains(column))
              .toList();
      return times.isEmpty()
          && !durations.isEmpty()
          && (others.size() <= 2
              || LongColumns.keys(table, ids.isEmpty() ? others : ids, others).isEmpty());
    }
    return !ColumnLookup.matching(table, LogNames::isDuration).isEmpty()
        && !table.allowsTies()
        && starts.containsAll(times);
  }
}
