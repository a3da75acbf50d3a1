package io.panelmix.files.layout;

import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.IdKind;
import io.panelmix.files.text.LogNames;
import io.panelmix.files.text.Messages;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the states of a long table. */
final class StateColumn {
  private static final Set<String> SURE = Set.of("state", "activity", "event");
  private static final Set<String> VAGUE = Set.of("value", "category", "type", "rating", "channel");

  private StateColumn() {}

  static int find(Table table, List<Integer> free, LongColumns.RowKey key) {
    List<Integer> candidates = candidates(table, free);
    if (candidates.isEmpty()) {
      throw table.fault(
          "no column is left for the states. Name it with --state-column, or give another --layout.");
    }
    // A column called state that never changes may be where people live.
    boolean doubted =
        candidates.size() == 1
            && key.id() != ColumnLookup.NONE
            && !isXesName(table.name(candidates.get(0)))
            && !table.values(candidates.get(0)).stream().allMatch(String::isEmpty)
            && !changes(table, candidates.get(0), key.id())
            && free.stream().anyMatch(column -> changes(table, column, key.id()));
    if (candidates.size() > 1 || doubted) {
      throw table.fault(
          "cannot tell which of the columns %s holds the states. Give --state-column; or, if each"
                  .formatted(
                      Messages.some(
                          (doubted ? free : candidates).stream().map(table::reference).toList()))
              + " column is a series, --layout transposed.");
    }
    return candidates.get(0);
  }

  /** The columns that pass the first of ever looser tests that any passes. */
  private static List<Integer> candidates(Table table, List<Integer> all) {
    List<Integer> free =
        all.stream()
            .filter(column -> all.size() == 1 || !PathColumn.holdsLists(table, column))
            .toList();
    List<String> keys = free.stream().map(table::name).map(ColumnNames::key).toList();
    boolean logged = Collections.disjoint(keys, SURE) && keys.stream().anyMatch(LogNames::isEvent);
    Predicate<String> usual = name -> ColumnNames.fits(ColumnRole.STATE, name);
    long texts =
        free.stream()
            .filter(
                column ->
                    IdKind.of(table.name(column)) == IdKind.NONE
                        && !ColumnLookup.holdsTimes(table, column))
            .count();
    Predicate<String> vague = name -> VAGUE.contains(ColumnNames.key(name));
    Predicate<String> likely =
        name -> table.allowsTies() && LogNames.mayBeState(name) && !vague.test(name);
    boolean onlyVague = keys.stream().filter(usual).allMatch(vague);
    Stream<Predicate<String>> tests =
        Stream.of(
            StateColumn::isXesName,
            name ->
                logged
                    ? LogNames.isEvent(name) || (usual.test(name) && !vague.test(name))
                    : usual.test(name) || (onlyVague && likely.test(name)),
            name ->
                table.allowsTies()
                    && LogNames.mayBeState(name)
                    && texts == 1
                    && !ColumnLookup.holdsTimes(table, ColumnLookup.lookUp(table, name)),
            name ->
                IdKind.of(name) != IdKind.ROW
                    && !ColumnNames.isRemark(name)
                    && !LogNames.isOrder(name)
                    && !LogNames.isDuration(name)
                    && !ColumnNames.fits(ColumnRole.TIME, name)
                    && !LogNames.isTime(name));
    return tests
        .map(test -> free.stream().filter(column -> test.test(table.name(column))).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(free);
  }

  /** A log with the start and the end of each activity has each one twice. */
  static void noteLifecycle(Table table, List<Integer> unused, int state) {
    unused.stream()
        .filter(
            column ->
                ColumnNames.key(table.name(column)).contains("lifecycle")
                    && table.distinct(List.of(column)) > 1)
        .findFirst()
        .ifPresent(
            column ->
                table
                    .notes()
                    .add(
                        "every event is a step, whatever %s says. To tell them apart, give %s; to merge them, --drop-repeats."
                            .formatted(
                                table.describe(column),
                                Messages.flag(
                                    "--state-column",
                                    List.of(table.reference(state), table.reference(column))))));
  }

  private static boolean isXesName(String name) {
    return ColumnNames.key(name).matches("(event)?conceptname");
  }

  private static boolean changes(Table table, int column, int id) {
    return table.distinct(List.of(id, column)) > table.distinct(List.of(id));
  }
}
