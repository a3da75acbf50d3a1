package io.panelmix.files.table;

import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.time.Time;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Finds columns by what the user or the header calls them. */
public final class ColumnLookup {
  /** In place of a column. */
  public static final int NONE = -1;

  /** A longer run of names such as t17 holds no other role, and would be slow to search. */
  private static final int MOST_RUN_SEARCHED = 100;

  private ColumnLookup() {}

  /** The column that a flag refers to: by its name, by its name in any case, or by its number. */
  public static int find(Table table, String reference, String flag) {
    return find(table.header(), table.lastColumn() + 1, table.line(), reference, flag);
  }

  static int find(List<String> header, int width, int line, String reference, String flag) {
    int column = lookUp(header, width, reference);
    if (column == NONE) {
      throw Messages.fault(
          line,
          "%s: there is no column %s. %s"
              .formatted(
                  flag,
                  quoted(reference),
                  header.isEmpty()
                      ? "No header was found, so give a number from 1, or --header."
                      : "The header has " + Messages.some(header) + "."));
    }
    return column;
  }

  public static int lookUp(Table table, String reference) {
    return lookUp(table.header(), table.lastColumn() + 1, reference);
  }

  static int lookUp(List<String> header, int width, String reference) {
    String name = Cells.clean(reference);
    int column = header.indexOf(name);
    for (int at = 0; at < header.size() && column < 0; at++) {
      column = header.get(at).equalsIgnoreCase(name) ? at : NONE;
    }
    double number = Cells.number(name);
    boolean isNumber = Cells.isWhole(number) && number >= 1 && number <= width;
    return column < 0 && isNumber ? (int) number - 1 : column;
  }

  /** The column that the user gave for a role, or {@link #NONE}. */
  public static int given(Table table, ColumnRole role) {
    if (table.joinedColumn(role) != NONE) {
      return table.joinedColumn(role);
    }
    String reference = table.hints().roles().get(role);
    return reference == null || table.hints().lacks(role)
        ? NONE
        : find(table, reference, role.flag());
  }

  /** The columns whose names pass a test, from left to right. */
  public static List<Integer> matching(Table table, Predicate<String> test) {
    boolean mostlyTimes = table.times().size() > MOST_RUN_SEARCHED;
    Set<Integer> skipped = mostlyTimes ? Set.copyOf(table.times().columns()) : Set.of();
    return table.columns().stream()
        .filter(
            column ->
                !table.name(column).isEmpty()
                    && !skipped.contains(column)
                    && test.test(table.name(column)))
        .toList();
  }

  /** The columns whose names fit a role, the most usual name first. */
  public static List<Integer> named(Table table, ColumnRole role) {
    return table.columns().stream()
        .filter(column -> ColumnNames.fits(role, table.name(column)))
        .sorted(Comparator.comparingInt(column -> ColumnNames.rank(role, table.name(column))))
        .toList();
  }

  /** The columns that could hold data: all but one that merely numbers the rows. */
  public static List<Integer> withoutRowNames(Table table) {
    List<Integer> all = table.columns();
    int first = all.get(0);
    boolean numbersRows =
        !table.header().isEmpty()
            && all.size() > 1
            && ColumnNames.isRowName(table.name(first))
            && table.isUnique(first)
            && !isDate(table, table.head().get(0).cell(first));
    return numbersRows ? all.subList(1, all.size()) : all;
  }

  private static boolean isDate(Table table, String cell) {
    Time time = table.hints().timeParser().parse(cell);
    return time != null && time.label().isEmpty() && time.scale() != Time.Scale.NUMBER;
  }

  public static void checkDistinct(Table table, Collection<Integer> columns) {
    Set<Integer> seen = new HashSet<>();
    for (int column : columns) {
      if (column != NONE && !seen.add(column)) {
        throw table.fault(
            table.describe(column) + " is asked for twice. Check the options that name columns.");
      }
    }
  }

  /** The first time among the column's first few values. */
  public static Optional<Time> firstTime(Table table, int column) {
    return table.head().stream()
        .map(row -> row.cell(column))
        .filter(cell -> !MissingValues.isUsual(cell))
        .limit(3)
        .map(table.hints().timeParser()::parseOrUsual)
        .filter(Objects::nonNull)
        .findFirst();
  }

  /**
   * Whether most values are times, so that a column named like one is faulty, and no other thing.
   */
  public static boolean mostlyHoldsTimes(Table table, int column) {
    List<String> cells =
        table.values(column).stream()
            .filter(cell -> !MissingValues.isUsual(cell))
            .distinct()
            .toList();
    return 2
            * cells.stream()
                .filter(cell -> table.hints().timeParser().parseOrUsual(cell) != null)
                .count()
        > cells.size();
  }

  /** Whether every cell of the column in the head is a time or missing, and some are times. */
  public static boolean holdsTimes(Table table, int column) {
    List<String> cells =
        table.values(column).stream()
            .distinct()
            .filter(cell -> !MissingValues.isUsual(cell))
            .toList();
    return !cells.isEmpty()
        && cells.stream().allMatch(cell -> table.hints().timeParser().parse(cell) != null);
  }
}
