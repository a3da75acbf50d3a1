package io.panelmix.files.layout;

import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.TextRow;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * The columns of a long table.
 *
 * @param id the column of ids, or {@link ColumnLookup#NONE} for a single series
 * @param time the columns that together give the time; none if the rows are in order
 * @param order what settles ties in time
 */
record LongColumns(int id, List<Integer> time, int state, Optional<OrderColumn> order) {
  /** More columns than this are not searched for an id and a time that have unusual names. */
  private static final int MOST_SEARCHED = 30;

  /** An id and a time. */
  record RowKey(int id, List<Integer> time) {}

  static LongColumns of(Table table) {
    List<Integer> free = new ArrayList<>(ColumnLookup.withoutRowNames(table));
    int givenState = ColumnLookup.given(table, ColumnRole.STATE);
    free.remove(Integer.valueOf(givenState));
    RowKey key = new IdAndTimeFinder(table, free).find();
    free.remove(Integer.valueOf(key.id()));
    free.removeAll(key.time());
    int state = givenState == ColumnLookup.NONE ? StateColumn.find(table, free, key) : givenState;
    free.remove(Integer.valueOf(state));
    ColumnLookup.checkDistinct(
        table, Stream.concat(Stream.of(key.id(), state), key.time().stream()).toList());
    Optional<OrderColumn> order = OrderColumn.find(table, key, free);
    order.ifPresent(found -> free.remove(Integer.valueOf(found.column())));
    table.taken().add(table, ColumnRole.ID, key.id());
    table.taken().add(table, ColumnRole.TIME.label(), key.time());
    order.ifPresent(found -> table.taken().add(table, ColumnRole.ORDER, found.column()));
    table.taken().add(table, ColumnRole.STATE, state);
    table.noteIgnored(free);
    StateColumn.noteLifecycle(table, free, state);
    return new LongColumns(key.id(), key.time(), state, order);
  }

  /** The pairs of an id and a time that no two rows of the head share. */
  static List<RowKey> keys(Table table, List<Integer> ids, List<Integer> times) {
    List<RowKey> keys = new ArrayList<>();
    if (ids.size() <= MOST_SEARCHED && times.size() <= MOST_SEARCHED) {
      List<Integer> parsed =
          times.stream().filter(time -> ColumnLookup.holdsTimes(table, time)).toList();
      for (int id : ids) {
        parsed.stream()
            .filter(time -> time != id && fixesRows(table, new RowKey(id, List.of(time))))
            .forEach(time -> keys.add(new RowKey(id, List.of(time))));
      }
    }
    return keys;
  }

  /** Whether the key tells the rows apart, which the id alone does not. */
  static boolean fixesRows(Table table, RowKey key) {
    boolean hasIds = key.id() != ColumnLookup.NONE;
    if (hasIds && table.headIsAll() && table.isUnique(key.id())) {
      return false;
    }
    Set<List<String>> seen = new HashSet<>();
    return table.head().stream()
        .allMatch(
            row ->
                seen.add(
                    List.of(hasIds ? row.cell(key.id()) : "", timeOf(table, key.time(), row))));
  }

  /** The time of a row, with parts such as a year and a month joined. */
  static String timeOf(Table table, List<Integer> time, TextRow row) {
    if (time.size() == 1) {
      return row.cell(time.get(0));
    }
    boolean endsInClock = !time.isEmpty() && row.cell(time.get(time.size() - 1)).contains(":");
    StringJoiner joined = new StringJoiner(endsInClock ? " " : "-");
    for (int column : time) {
      String part = Cells.canonical(row.cell(column));
      String name = table.name(column);
      boolean needsLetter =
          Cells.isNumber(part)
              && (name.equalsIgnoreCase("quarter") || name.equalsIgnoreCase("week"));
      joined.add(needsLetter ? name.charAt(0) + part : part);
    }
    return joined.toString();
  }
}
