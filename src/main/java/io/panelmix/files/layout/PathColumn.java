package io.panelmix.files.layout;

import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.IdKind;
import io.panelmix.files.text.ListCell;
import io.panelmix.files.text.LogNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the column that holds a whole series in each cell. */
final class PathColumn {
  private static final Pattern JOINER = Pattern.compile("\\s*[-,;|>]\\s*|\\s+");

  /** A wider table has a column for each step. */
  private static final int MOST_COLUMNS = 1000;

  private PathColumn() {}

  /** The column, or {@link ColumnLookup#NONE}. Tests are tried from the surest. */
  static int of(Table table) {
    if (table.columns().size() > MOST_COLUMNS) {
      return ColumnLookup.NONE;
    }
    int id = ColumnLookup.given(table, ColumnRole.ID);
    Set<Integer> data = Set.copyOf(ColumnLookup.withoutRowNames(table));
    List<Integer> columns =
        table.columns().stream()
            .filter(column -> data.contains(column) || holdsRuns(table, column))
            .filter(column -> column != id && !ColumnNames.isCovariate(table.name(column)))
            .toList();
    boolean timed = table.times().isTelling();
    Predicate<Integer> named =
        column ->
            timed
                ? ColumnNames.isSequence(table.name(column))
                : LogNames.isPath(table.name(column));
    Predicate<Integer> lists = column -> holdsLists(table, column);
    Stream<Predicate<Integer>> tests =
        Stream.of(
            lists.and(named.or(column -> namesStates(table.name(column)))),
            lists.and(column -> !timed && !isListOfTimes(table, column)),
            named.and(
                column ->
                    table.values(column).stream()
                            .anyMatch(
                                cell ->
                                    !Cells.isNumber(cell)
                                        && (JOINER.matcher(cell).find()
                                            || cell.matches(
                                                "[\\p{Lu}\\d*.]{2,}|[acgtun]{2,}|.*[/\u2192].*")))
                        && columns.stream()
                            .anyMatch(
                                other -> !other.equals(column) && !table.name(other).isEmpty())),
            column -> !timed && standsAmongNumbers(table, column, columns));
    List<Integer> found =
        tests
            .map(test -> columns.stream().filter(test).limit(2).toList())
            .filter(passed -> !passed.isEmpty())
            .findFirst()
            .orElse(List.of());
    return found.size() == 1 ? found.get(0) : ColumnLookup.NONE;
  }

  static boolean holdsLists(Table table, int column) {
    return table.values(column).stream().anyMatch(ListCell::isList);
  }

  static boolean holdsArrows(Table table, int column) {
    return table.values(column).stream().anyMatch(JoinedStates::hasArrow);
  }

  /** In a trail such as {@code home > shoes}, which names one page, each part has one depth. */
  static boolean holdsJourneys(Table table, int column) {
    Map<String, Integer> depths = new HashMap<>();
    List<List<String>> cells =
        table.values(column).stream()
            .filter(JoinedStates::hasArrow)
            .distinct()
            .map(cell -> List.of(cell.split("\\s*[-=]*[>\u2192]+\\s*", -1)))
            .toList();
    long moved =
        cells.stream()
            .filter(
                parts ->
                    IntStream.range(0, parts.size())
                        .anyMatch(at -> depths.computeIfAbsent(parts.get(at), part -> at) != at))
            .count();
    return 2 * moved > cells.size();
  }

  /** TraMineR's tables of frequencies have such runs as the names of their rows. */
  private static boolean holdsRuns(Table table, int column) {
    return JoinedStates.endInLengths(table.values(column), "-");
  }

  private static boolean namesStates(String name) {
    String one = ColumnNames.key(name).replaceFirst("ies$", "y").replaceFirst("s$", "");
    return ColumnNames.fits(ColumnRole.STATE, name)
        || ColumnNames.fits(ColumnRole.STATE, one)
        || LogNames.mayBeState(one);
  }

  private static boolean isListOfTimes(Table table, int column) {
    return LogNames.isTime(table.name(column)) || LogNames.isDuration(table.name(column));
  }

  /** Whether the column is the only text beside ids and times, and is made of parts that recur. */
  private static boolean standsAmongNumbers(Table table, int column, List<Integer> columns) {
    if (IdKind.of(table.name(column)) != IdKind.NONE
        || ColumnLookup.firstTime(table, column)
            .filter(time -> time.label().isEmpty())
            .isPresent()) {
      return false;
    }
    if ((holdsArrows(table, column) || holdsRuns(table, column)) && !table.header().isEmpty()) {
      return true;
    }
    List<List<String>> parts =
        table.values(column).stream().map(cell -> List.of(JOINER.split(cell, -1))).toList();
    boolean joined =
        holdsArrows(table, column)
            || (!table.header().isEmpty()
                && parts.stream().anyMatch(own -> Set.copyOf(own).size() < own.size())
                && 2 * parts.stream().flatMap(List::stream).distinct().count()
                    <= parts.stream().mapToLong(List::size).sum());
    return joined
        && columns.stream()
            .allMatch(
                other ->
                    other == column
                        || other.equals(columns.get(0))
                        || IdKind.of(table.name(other)) != IdKind.NONE
                        || ColumnLookup.holdsTimes(table, other));
  }
}
