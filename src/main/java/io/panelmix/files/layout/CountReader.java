package io.panelmix.files.layout;

import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.series.SeriesRows;
import io.panelmix.files.series.StateDictionary;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.ReadHints;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.Counts;
import io.panelmix.files.text.TextRow;
import io.panelmix.panel.IntList;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import java.util.BitSet;
import java.util.List;

/** Reads transition counts: id, from, to and count. Without counts, each row is one transition. */
public final class CountReader {
  private final Table table;
  private final StateDictionary states;
  private final SeriesRows series = new SeriesRows();
  private final IntList pairs = new IntList();
  private final IntList counts = new IntList();

  private CountReader(Table table, StateDictionary states) {
    this.table = table;
    this.states = states;
  }

  public static Panel read(Table table, StateDictionary states) {
    boolean counted = hasCounts(table);
    List<ColumnRole> roles =
        List.of(ColumnRole.ID, ColumnRole.FROM, ColumnRole.TO, ColumnRole.COUNT);
    RoleColumns columns = new RoleColumns(table);
    List<ColumnRole> wanted = counted ? roles : roles.subList(0, 3);
    columns.takeNamed(wanted);
    columns.finish(wanted, counted ? List.of(ColumnRole.FROM, ColumnRole.TO) : List.of());
    int[] at = roles.stream().mapToInt(columns::of).toArray();
    CountReader reader = new CountReader(table, states);
    table.forEachRow(
        row -> reader.add(row, at[0], at[1], at[2], counted ? count(row, at[3]) : 1),
        row -> table.facts().addLeftOut(SeriesRows.idIn(row, at[0]), row));
    return reader.toPanel(counted);
  }

  /** Whether a column that could name states, such as {@code value}, holds only counts. */
  public static boolean countsInValues(Table table) {
    int column = ColumnLookup.lookUp(table, "value");
    return column != ColumnLookup.NONE
        && table.values(column).stream().allMatch(Cells::isNumber)
        && !ColumnLookup.holdsTimes(table, ColumnLookup.named(table, ColumnRole.FROM).get(0));
  }

  private static boolean hasCounts(Table table) {
    ReadHints hints = table.hints();
    if (hints.roles().containsKey(ColumnRole.COUNT)) {
      return !hints.lacks(ColumnRole.COUNT);
    }
    int others =
        ColumnLookup.withoutRowNames(table).size()
            - ColumnLookup.named(table, ColumnRole.TIME).size();
    return others > 3 || !ColumnLookup.named(table, ColumnRole.COUNT).isEmpty();
  }

  private static int count(TextRow row, int column) {
    return Counts.parse(
        row.cell(column),
        Panel.MAX_TRANSITIONS,
        problem ->
            row.fault(
                "the count %s %s. Mend it, or name the right column with --count-column."
                    .formatted(quoted(row.cell(column)), problem)));
  }

  private void add(TextRow row, int id, int from, int to, int count) {
    String name = SeriesRows.idIn(row, id);
    series.add(name, row);
    table.facts().add(name, row);
    pairs.add(states.code(row.cell(from), row.line()));
    pairs.add(states.code(row.cell(to), row.line()));
    counts.add(count);
  }

  /** A state is as frequent as the transitions into and out of it. */
  private void weigh(SeriesRows.Groups groups, long[] weights) {
    for (int index = 0; index < groups.ids.size(); index++) {
      long frequency = table.facts().frequency(groups.ids.get(index));
      for (int at = groups.starts[index]; at < groups.starts[index + 1]; at++) {
        int row = groups.rows[at];
        int from = pairs.get(2 * row);
        int to = pairs.get(2 * row + 1);
        if (isCounted(from, to)) {
          weights[from] += frequency * counts.get(row);
          weights[to] += frequency * counts.get(row);
        }
      }
    }
  }

  private boolean isCounted(int from, int to) {
    return from != Panel.MISSING
        && to != Panel.MISSING
        && !(from == to && table.hints().dropRepeats());
  }

  private Panel toPanel(boolean counted) {
    SeriesRows.Groups groups = series.group(table);
    StateDictionary.Closed closed = states.close(weights -> weigh(groups, weights));
    PanelBuilder panel = Panel.builder(closed.states());
    int firstRepeat = -1;
    for (int index = 0; index < groups.ids.size(); index++) {
      IntList cells = new IntList();
      IntList seen = new IntList();
      BitSet used = new BitSet();
      for (int at = groups.starts[index]; at < groups.starts[index + 1]; at++) {
        int row = groups.rows[at];
        int from = closed.code(pairs.get(2 * row));
        int to = closed.code(pairs.get(2 * row + 1));
        if (isCounted(from, to)) {
          int cell = from * closed.states().size() + to;
          firstRepeat = firstRepeat < 0 && used.get(cell) ? row : firstRepeat;
          used.set(cell);
          cells.add(cell);
          seen.add(counts.get(row));
        }
      }
      panel.addCounts(groups.ids.get(index), cells.toArray(), seen.toArray());
    }
    if (counted && firstRepeat >= 0 && table.hints().topStates() == 0) {
      table
          .notes()
          .add(
              "line "
                  + series.line(firstRepeat)
                  + " counts a transition again; such counts were added up.");
    }
    return panel.build();
  }
}
