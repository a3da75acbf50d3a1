package io.panelmix.files.layout;

import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.time.Time;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** What the time of a long table says, from the most telling. */
enum TimeKind {
  INSTANT,
  DATE,
  COUNTER,
  CLOCK;

  /** Numbers from here on may count seconds, or less, since 1970; or spell a date in digits. */
  private static final double LEAST_DATE_NUMBER = 1.9e7;

  private static final double LEAST_EPOCH = 6e8;
  private static final Pattern PACKED_CLOCK = Pattern.compile("([01]\\d|2[0-3])([0-5]\\d){1,2}");

  static TimeKind of(Table table, List<Integer> time) {
    if (time.size() > 1) {
      return holdsClocks(table, time.get(time.size() - 1)) ? INSTANT : DATE;
    }
    Time first = ColumnLookup.firstTime(table, time.get(0)).orElse(null);
    if (first == null || !first.label().isEmpty()) {
      return COUNTER;
    }
    if (first.scale() == Time.Scale.NUMBER) {
      return first.value() > LEAST_EPOCH
          ? INSTANT
          : first.value() > LEAST_DATE_NUMBER ? DATE : COUNTER;
    }
    if (holdsClocks(table, time.get(0))) {
      return CLOCK;
    }
    return table.values(time.get(0)).stream().anyMatch(cell -> cell.contains(":")) ? INSTANT : DATE;
  }

  /** The length of a day, if the time ends in a time of day with a column of its own; else 0. */
  static double dayOf(Table table, List<Integer> time) {
    int last = time.get(time.size() - 1);
    if (holdsClocks(table, last)) {
      return Time.DAY;
    }
    List<String> cells = time.size() == 1 ? table.values(last) : List.of();
    if (!cells.isEmpty()
        && Set.of("hour", "hourofday").contains(ColumnNames.key(table.name(last)))) {
      return 24;
    }
    // As 2355 and 0005, which a counter would not be.
    boolean packed =
        cells.stream().anyMatch(cell -> cell.startsWith("0"))
            && cells.stream()
                .allMatch(
                    cell ->
                        cell.length() == cells.get(0).length()
                            && PACKED_CLOCK.matcher(cell).matches());
    return packed ? 24 * Math.pow(10, cells.get(0).length() - 2.0) : 0;
  }

  private static boolean holdsClocks(Table table, int column) {
    return ColumnLookup.firstTime(table, column).filter(Time::isClock).isPresent()
        && DoubleStream.of(HeadOrder.values(table, List.of(column)))
            .noneMatch(time -> time > 2 * Time.DAY);
  }
}
