package io.panelmix.files.layout;

import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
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
    boolean recur = ids.stream().anyMatch(table::repeats);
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
    boolean named = ColumnNames.isSequence(table.name(path));
    boolean recur = !ids.isEmpty() && ids.stream().allMatch(table::repeats);
    if (!lists && ColumnNames.fits(ColumnRole.STATE, table.name(path))) {
      return false;
    }
    if (PathColumn.holdsJourneys(table, path)) {
      return true;
    }
    if (times.isEmpty()) {
      return !recur || lists || (named && PathColumn.holdsArrows(table, path));
    }
    boolean eachOnce = !ids.isEmpty() && ids.stream().allMatch(table::isUnique);
    boolean clear = lists || PathColumn.holdsArrows(table, path);
    return (eachOnce && table.headIsAll()) || (clear && !recur && (named || !showLog()));
  }

  /** Durations beside a start, or beside nothing but ids and states. */
  public boolean showDurations() {
    int id = ids.isEmpty() ? ColumnLookup.NONE : ids.get(0);
    List<Integer> durations = ColumnLookup.matching(table, LogNames::isDuration);
    List<Integer> starts = ColumnLookup.named(table, ColumnRole.START);
    if (starts.isEmpty()) {
      return times.isEmpty()
          && ColumnLookup.withoutRowNames(table).size() <= 3
          && durations.stream().anyMatch(column -> SpellColumns.holdsDurations(table, id, column));
    }
    return !durations.isEmpty() && !table.allowsTies() && starts.containsAll(times);
  }
}
