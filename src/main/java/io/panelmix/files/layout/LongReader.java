package io.panelmix.files.layout;

import io.panelmix.files.series.OrderValues;
import io.panelmix.files.series.RowOrder;
import io.panelmix.files.series.SeriesRows;
import io.panelmix.files.series.StateDictionary;
import io.panelmix.files.series.TimeColumn;
import io.panelmix.files.series.Timelines;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.text.TextRow;
import io.panelmix.panel.IntList;
import io.panelmix.panel.Panel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads observations that come in any order. Each is kept as a few numbers, so that ten million fit
 * in a small heap.
 */
public final class LongReader {

  private final Table table;
  private final StateDictionary states;
  private final SeriesRows series = new SeriesRows();
  private final TimeColumn times;
  private final IntList stateOfRow = new IntList();
  private IntList timeOfRow = new IntList();
  private final OrderValues orderOfRow = new OrderValues();

  private LongReader(Table table, StateDictionary states) {
    this.table = table;
    this.states = states;
    times = new TimeColumn(table);
  }

  public static Panel read(Table table, StateDictionary states) {
    LongColumns columns = LongColumns.of(table);
    LongReader reader = new LongReader(table, states);
    reader.collect(columns);
    return reader.toPanel(columns.time(), columns.order().map(reader::tieBreaker).orElse(null));
  }

  /** Reads a table with a row for each time and a column for each series. */
  public static Panel readTransposed(Table table, StateDictionary states) {
    if (table.hints().roles().containsKey(ColumnRole.FREQUENCY)) {
      throw table.fault(
          "each column of a transposed table is a series, so it has no --frequency-column.");
    }
    if (!table.hints().covariates().isEmpty()) {
      throw table.fault(
          "each column of a transposed table is a series, so covariates need a file of their own.");
    }
    LongReader reader = new LongReader(table, states);
    return reader.toPanel(reader.collectTransposed(), null);
  }

  private void collect(LongColumns columns) {
    table.forEachRow(
        row -> {
          String id = SeriesRows.idIn(row, columns.id());
          table.facts().add(id, row);
          if (followsEmptyCell(row)) {
            add(id, row, columns.time(), "");
          }
          add(id, row, columns.time(), row.cell(columns.state()));
          columns.order().ifPresent(order -> order.addValue(row, table, orderOfRow));
        },
        row -> table.facts().addLeftOut(SeriesRows.idIn(row, columns.id()), row));
  }

  private RowOrder.TieBreaker tieBreaker(OrderColumn order) {

    return new RowOrder.TieBreaker(
        table.describe(order.column()) + (order.direction() < 0 ? ", which falls with time" : ""),
        orderOfRow);
  }

  /** In a table of one column, a blank line is a missing value. */
  private boolean followsEmptyCell(TextRow row) {
    int rows = timeOfRow.size();
    return table.columns().size() == 1 && rows > 0 && row.line() > series.line(rows - 1) + 1;
  }

  /** Returns the columns of the time. */
  private List<Integer> collectTransposed() {
    int given = ColumnLookup.given(table, ColumnRole.TIME);
    List<Integer> time =
        table.hints().lacks(ColumnRole.TIME)
            ? List.of()
            : List.of(given == ColumnLookup.NONE ? table.columns().get(0) : given);
    List<Integer> columns =
        table.hints().columns().isEmpty()
            ? ColumnLookup.withoutRowNames(table).stream()
                .filter(column -> !time.contains(column))
                .toList()
            : WideColumns.listed(table);
    List<String> ids = columns.stream().map(table::reference).toList();
    table.taken().add(table, ColumnRole.TIME.label(), time);
    table.taken().add(table, "series", columns);
    table.forEachRow(
        row -> {
          for (int at = 0; at < ids.size(); at++) {
            add(ids.get(at), row, time, row.cell(columns.get(at)));
          }
        });
    return time;
  }

  private void add(String id, TextRow row, List<Integer> time, String state) {
    int code = states.code(state, row.line());
    String when = LongColumns.timeOf(table, time, row);
    boolean isBlank = code == Panel.MISSING && !time.isEmpty() && MissingValues.isUsual(when);
    series.add(id, row);
    timeOfRow.add(isBlank || time.isEmpty() ? Timelines.NO_TIME : times.add(when, row.line()));
    stateOfRow.add(code);
  }

  private Panel toPanel(List<Integer> time, RowOrder.@Nullable TieBreaker breaker) {
    int[] indices = timeOfRow.toArray();
    timeOfRow = new IntList();
    Timelines timelines = new Timelines(table, states, series, indices, stateOfRow);
    return time.isEmpty()
        ? timelines.inOrder(breaker)
        : timelines.along(times, TimeKind.dayOf(table, time), breaker);
  }
}
