package io.panelmix.files.layout;

import static io.panelmix.files.text.Messages.flag;
import static io.panelmix.files.text.Messages.quoted;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.panelmix.files.series.StateDictionary;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.time.TimeHeader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Picks the columns of a wide table that hold states, and leaves out covariates. */
final class WideColumns {
  private final Table table;
  private final StateDictionary states;
  private final List<Integer> candidates;

  WideColumns(Table table, StateDictionary states, int id) {
    this.table = table;
    this.states = states;
    candidates =
        ColumnLookup.withoutRowNames(table).stream().filter(column -> column != id).toList();
  }

  /** The columns that the user listed, in that order. */
  static List<Integer> listed(Table table) {
    return table.hints().columns().stream().flatMap(item -> expand(table, item)).toList();
  }

  private static Stream<Integer> expand(Table table, String item) {
    boolean isColumn = ColumnLookup.lookUp(table, item) != ColumnLookup.NONE;
    if (!isColumn && item.endsWith("*")) {
      String start = item.substring(0, item.length() - 1);
      List<Integer> matches =
          table.columns().stream().filter(column -> table.name(column).startsWith(start)).toList();
      if (!matches.isEmpty()) {
        return matches.stream();
      }
    }
    // The names of the ends may hold colons themselves, as clock times do.
    for (int colon = item.indexOf(':');
        colon >= 0 && !isColumn;
        colon = item.indexOf(':', colon + 1)) {
      int from = ColumnLookup.lookUp(table, item.substring(0, colon));
      int to = ColumnLookup.lookUp(table, item.substring(colon + 1));
      if (from != ColumnLookup.NONE && to != ColumnLookup.NONE) {
        return IntStream.rangeClosed(0, Math.abs(to - from))
            .mapToObj(at -> from < to ? from + at : from - at);
      }
    }
    return Stream.of(ColumnLookup.find(table, item, "--columns"));
  }

  /** How {@code --columns} would name these. */
  static String range(Table table, List<Integer> columns) {
    int first = columns.get(0);
    int last = columns.get(columns.size() - 1);
    return last - first + 1 == columns.size()
        ? table.reference(first) + ":" + table.reference(last)
        : columns.stream().map(table::reference).collect(joining(","));
  }

  static boolean mayBeFrequencies(Table table, int column) {
    String name = table.name(column);
    return ((ColumnNames.fits(ColumnRole.COUNT, name) && !Cells.isNumber(name))
            || ColumnNames.key(name).matches(".*(count|frequency|journeys|users|sessions)"))
        && table.values(column).stream().allMatch(Cells::isNumber);
  }

  List<Integer> candidates() {
    return candidates;
  }

  /** The columns to read in order of time, with {@link ColumnOrder#GAP} for each absence. */
  int[] inOrder() {
    List<Integer> listed = listed(table);
    List<TimeHeader> runs = runs(listed.isEmpty() ? candidates : listed);
    if (!listed.isEmpty()) {
      boolean areTimes =
          !runs.isEmpty() && runs.get(0).size() == listed.size() && runs.get(0).isDistinct();
      return areTimes ? ColumnOrder.of(table, listed, true) : toArray(listed);
    }
    if (TransitionNames.areAmong(candidates.stream().map(table::name).toList())) {
      throw table.fault(
          "the columns look like counts of transitions. Reshape them into rows of id, from, to and"
              + " count; or, if they are times, name them with --columns.");
    }
    if (runs.isEmpty()) {
      return toArray(withoutTimes());
    }
    List<Integer> columns = runs.get(0).columns();
    boolean rivalled = runs.size() > 1 && 2 * runs.get(1).size() > columns.size();
    boolean outnumbered = !runs.get(0).isTelling() && candidates.size() >= 2 * columns.size();
    if (rivalled || outnumbered) {
      throw table.fault(
          "cannot tell which run of columns holds the states. Name them, as in "
              + flag("--columns", range(table, columns))
              + ".");
    }
    leaveOutOthers(columns);
    return ColumnOrder.of(table, columns, false);
  }

  private List<TimeHeader> runs(List<Integer> among) {
    Set<Integer> wanted = Set.copyOf(among);
    List<String> names =
        IntStream.range(0, table.header().size())
            .mapToObj(column -> wanted.contains(column) ? table.name(column) : "")
            .toList();
    return TimeHeader.all(names, table.hints().timeParser());
  }

  /** A column beside the times is a covariate, unless what it holds could be states. */
  private void leaveOutOthers(List<Integer> columns) {
    Set<Integer> used = Set.copyOf(columns);
    List<Integer> others =
        candidates.stream()
            .filter(column -> !used.contains(column) && column < table.header().size())
            .toList();
    Set<String> vocabulary =
        others.isEmpty() ? Set.of() : columns.stream().flatMap(this::meanings).collect(toSet());
    for (int column : others) {
      long inside = meanings(column).filter(vocabulary::contains).count();
      if (2 * inside > meanings(column).count()
          && !ColumnNames.isCovariate(table.name(column))
          && !mayBeFrequencies(table, column)) {
        throw table.fault(
            ("%s is not named like a time, but holds values that are states elsewhere. Name the"
                    + " columns of states in order of time; %s leaves it out.")
                .formatted(table.describe(column), flag("--columns", range(table, columns))));
      }
    }
    table.noteIgnored(others);
  }

  /** With no times in the header, the columns count from left to right if their values agree. */
  private List<Integer> withoutTimes() {
    List<Integer> columns =
        candidates.stream().filter(column -> !ColumnNames.isCovariate(table.name(column))).toList();
    int covariates = candidates.size() - columns.size();
    if (columns.size() > 1 && columns.size() <= 2 * covariates) {
      throw table.fault(
          "the header names covariates but no times. Name the columns of states with --columns.");
    }
    refuseStrangers(columns);
    table.noteIgnored(
        candidates.stream().filter(column -> ColumnNames.isCovariate(table.name(column))).toList());
    if (columns.size() > 1) {
      table
          .notes()
          .add(
              "the header names no times, so the columns were read from left to right; see --columns.");
    }
    return columns;
  }

  /** Refuses a well-filled column whose values are mostly found in no, or hardly any, other. */
  void refuseStrangers(List<Integer> columns) {
    if (!table.hints().states().isEmpty() || columns.size() < 2) {
      return;
    }
    Map<String, Integer> columnsWith = new HashMap<>();
    columns.forEach(
        column ->
            meanings(column)
                .distinct()
                .forEach(value -> columnsWith.merge(value, 1, Integer::sum)));
    int few = columns.size() >= 8 ? 2 : 1;
    for (int at = 0; at < columns.size(); at++) {
      List<String> values = meanings(columns.get(at)).toList();
      List<String> rare =
          values.stream().filter(value -> columnsWith.getOrDefault(value, 0) <= few).toList();
      // A state in which all series start or end is no stranger, nor is one in a short table.
      boolean oneState = Set.copyOf(values).size() == 1 && (at == 0 || table.header().isEmpty());
      boolean atEdge = at < 3 || at >= columns.size() - 3;
      if (atEdge
          && values.size() >= 3
          && 4 * rare.size() > 3 * values.size()
          && !oneState
          && 2 * values.size() > table.head().size()) {
        throw table.fault(
            ("%s holds values, such as %s, that the other columns do not. Name the columns of"
                    + " states, as in --columns FIRST:LAST; or give another --layout.")
                .formatted(table.describe(columns.get(at)), quoted(rare.get(0))));
      }
    }
  }

  private Stream<String> meanings(int column) {
    return table.head().stream()
        .map(row -> states.meaning(row.cell(column)))
        .filter(value -> !value.isEmpty());
  }

  private static int[] toArray(List<Integer> columns) {
    return columns.stream().mapToInt(column -> column).toArray();
  }
}
