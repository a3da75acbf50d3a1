package io.panelmix.files.layout;

import io.panelmix.files.series.OrderValues;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.IdKind;
import io.panelmix.files.text.LogNames;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.text.TextRow;
import io.panelmix.files.time.Time;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The column that settles ties in time.
 *
 * @param direction 1 if its values rise with time, and -1 if they fall
 */
record OrderColumn(int column, int direction) {
  /** So many steps or ties must bear out a column whose name says nothing. */
  private static final int LEAST_STEPS = 8;

  private static final int LEAST_TIES = 3;

  static Optional<OrderColumn> find(Table table, LongColumns.RowKey key, List<Integer> free) {
    if (table.hints().roles().containsKey(ColumnRole.ORDER)) {
      int given = ColumnLookup.given(table, ColumnRole.ORDER);
      return Optional.of(new OrderColumn(given, 1)).filter(order -> given != ColumnLookup.NONE);
    }
    // The order of an XES trace is part of its meaning.
    if (!table.allowsTies() || key.time().isEmpty() || table.isEventLog()) {
      return Optional.empty();
    }
    HeadOrder order = new HeadOrder(table, key.id(), HeadOrder.values(table, key.time()));
    return free.stream()
        .sorted(Comparator.comparing(column -> !LogNames.isOrder(table.name(column))))
        .flatMap(column -> weigh(table, order, column).stream())
        .findFirst();
  }

  /** A column qualifies by its name, by going with the times, or by numbering the tied rows. */
  private static Optional<OrderColumn> weigh(Table table, HeadOrder order, int column) {
    String name = table.name(column);
    Optional<Time> first = ColumnLookup.firstTime(table, column);
    // One step or tie must bear out such a name.
    boolean weak = LogNames.mayBeOrder(name) || IdKind.of(name) == IdKind.ROW;
    boolean named =
        (LogNames.isOrder(name) && !weak)
            || (first.filter(Time::isClock).isPresent() && LogNames.isTime(name))
            || ColumnNames.key(name).equals("hour");
    if (first.isEmpty()
        || (!named && order.ties() == 0)
        || !ColumnLookup.mostlyHoldsTimes(table, column)) {
      return Optional.empty();
    }
    double[] values = HeadOrder.offsets(table, column);
    boolean settles =
        order.ties() == 0
            ? !table.headIsAll()
            : order.settledBy(values) > (named ? 0 : order.ties() / 2);
    boolean falls = order.steps() > 0 && order.follows(values, -1);
    boolean plain = first.get().label().isEmpty() && first.get().scale() == Time.Scale.NUMBER;
    boolean shown =
        plain
            && ((order.steps() >= (weak ? 1 : LEAST_STEPS)
                    && ((falls && order.steps() >= LEAST_STEPS) || order.follows(values, 1)))
                || (order.ties() >= (weak ? 1 : LEAST_TIES) && order.isCountedBy(values)));
    boolean reversed =
        falls
            && plain
            && (order.steps() >= LEAST_STEPS
                || ((weak || LogNames.isOrder(name)) && order.isCountedBy(values)));
    return Optional.of(new OrderColumn(column, reversed ? -1 : 1))
        .filter(found -> settles && (named || shown));
  }

  void addValue(TextRow row, Table table, OrderValues values) {
    String cell = row.cell(column);
    Time time =
        MissingValues.isUsual(cell) || cell.endsWith("!")
            ? null
            : table.hints().timeParser().parseOrUsual(cell);
    if (time == null && !MissingValues.isUsual(cell)) {
      throw row.fault(
          "%s in %s is no number or time, so it cannot order the rows. Give another --order-column, or none."
              .formatted(Messages.quoted(cell), table.describe(column)));
    }
    values.add(time, direction);
  }
}
