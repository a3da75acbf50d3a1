package io.panelmix.files.layout;

import io.panelmix.files.layout.LongColumns.RowKey;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.IdKind;
import io.panelmix.files.text.LogNames;
import io.panelmix.files.text.Messages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the id and the time of a long table: by flag, then by name, then by what they hold. */
final class IdAndTimeFinder {
  private final Table table;
  private final List<Integer> free;
  private final TimeCandidates times;
  private final boolean stateIsGiven;
  private final boolean stateIsKnown;

  /** Free columns whose names fit no role. */
  private final List<Integer> unnamed;

  IdAndTimeFinder(Table table, List<Integer> free) {
    this.table = table;
    this.free = free;
    times = new TimeCandidates(table, free);
    stateIsGiven = table.hints().roles().containsKey(ColumnRole.STATE);
    stateIsKnown = stateIsGiven || free.stream().anyMatch(this::namesState);
    unnamed =
        free.stream()
            .filter(
                column ->
                    !namesState(column) && !ColumnNames.fits(ColumnRole.TIME, table.name(column)))
            .toList();
  }

  RowKey find() {
    if (table.hints().roles().containsKey(ColumnRole.ID)) {
      return withTime(ColumnLookup.given(table, ColumnRole.ID));
    }
    List<Integer> others = others();
    IdChoice named =
        new IdChoice(
            table,
            free,
            id ->
                times
                    .bestFor(id)
                    .or(() -> times.all().stream().findFirst())
                    .or(() -> counter(id))
                    .orElse(List.of()));

    boolean othersMayBeIds = others.size() > (stateIsKnown ? 0 : 1);
    if (!named.candidates().isEmpty() && !(named.findsNone() && othersMayBeIds)) {
      int spare = named.candidates().size() + others.size() - (stateIsKnown ? 1 : 2);
      RowKey key = withTime(named.choose(spare > 0));
      refuseRestarts(key);
      return key;
    }
    if (times.all().isEmpty()) {
      return byContent(others, others);
    }
    return withTime(othersMayBeIds ? unnamedId(others) : ColumnLookup.NONE);
  }

  /** The unnamed columns that are not named like an id or a time either. */
  private List<Integer> others() {
    List<Integer> timed = times.all().stream().flatMap(List::stream).toList();
    return unnamed.stream()
        .filter(column -> IdKind.of(table.name(column)) == IdKind.NONE && !timed.contains(column))
        .toList();
  }

  /** The first of those that tells the rows of each series apart. */
  private Optional<List<Integer>> counter(int id) {
    return LongColumns.keys(table, List.of(id), others()).stream().findFirst().map(RowKey::time);
  }

  private boolean namesState(int column) {
    return ColumnNames.fits(ColumnRole.STATE, table.name(column))
        || LogNames.isEvent(table.name(column));
  }

  private RowKey withTime(int id) {
    // In a panel of waves, a column that counts them is a better time than the date of an
    // interview.
    boolean counted = !table.allowsTies() && !times.hasUsual() && counter(id).isPresent();
    return times
        .bestFor(id)
        .filter(time -> !counted)
        .map(time -> new RowKey(id, time))
        .orElseGet(() -> withUnnamedTime(id));
  }

  /** Steps that start again with each session would be shuffled together as ties. */
  private void refuseRestarts(RowKey key) {
    if (!table.allowsTies()
        || key.time().size() != 1
        || table.hints().roles().containsKey(ColumnRole.ORDER)
        || LongColumns.fixesRows(table, key)
        || !Cells.isNumber(table.head().get(0).cell(key.time().get(0)))) {
      return;
    }
    int time = key.time().get(0);
    double[] steps = HeadOrder.values(table, key.time());
    for (int part : free) {
      Map<List<String>, Double> starts = new HashMap<>();
      IntStream.range(0, steps.length)
          .forEach(
              at ->
                  starts.merge(
                      List.of(table.head().get(at).cell(key.id()), table.head().get(at).cell(part)),
                      steps[at],
                      Math::min));
      if (!namesState(part)
          && !LogNames.isOrder(table.name(part))
          && !LogNames.mayBeOrder(table.name(part))
          && 2 * starts.size() <= steps.length
          && Set.copyOf(starts.values()).size() == 1
          && table.distinct(List.of(key.id(), part, time)) == steps.length) {
        throw table.fault(
            "%s starts again for each value of %s. Give %s for a series for each, or %s %s to join them."
                .formatted(
                    table.describe(time),
                    table.describe(part),
                    Messages.flag(
                        "--id-column", List.of(table.reference(key.id()), table.reference(part))),
                    Messages.flag("--time-column", table.reference(part)),
                    Messages.flag("--order-column", table.reference(time))));
      }
    }
  }

  private int unnamedId(List<Integer> ids) {
    List<Integer> fitting =
        ids.stream()
            .filter(
                id ->
                    times.all().stream()
                        .anyMatch(time -> LongColumns.fixesRows(table, new RowKey(id, time))))
            .toList();
    boolean timeAloneFixesRows =
        LongColumns.fixesRows(table, new RowKey(ColumnLookup.NONE, times.all().get(0)));
    if ((timeAloneFixesRows && (times.hasUsual() || ids.size() > 1))
        || (ids.size() > 1 && fitting.size() != 1)) {
      throw table.fault(
          "cannot tell which column holds the ids. Give --id-column (none for a single series);"
              + " or, if each column is a series, --layout transposed.");
    }
    return fitting.isEmpty() ? ids.get(0) : fitting.get(0);
  }

  private RowKey withUnnamedTime(int id) {
    List<Integer> rest =
        free.stream()
            .filter(column -> column != id && !SpellColumns.holdsDurations(table, id, column))
            .toList();
    List<Integer> candidates =
        unnamed.stream()
            .filter(column -> rest.contains(column) && ColumnLookup.holdsTimes(table, column))
            .toList();
    Optional<Integer> counter =
        candidates.stream().filter(column -> LogNames.isOrder(table.name(column))).findFirst();
    int order = ColumnLookup.given(table, ColumnRole.ORDER);
    if (order != ColumnLookup.NONE) {
      return new RowKey(id, List.of(order));
    }
    boolean namesTime = rest.stream().anyMatch(column -> LogNames.isTime(table.name(column)));
    boolean isXes =
        table.isEventLog()
            || (counter.isEmpty()
                && !namesTime
                && id != ColumnLookup.NONE
                && IdKind.of(table.name(id)) == IdKind.CASE);
    if (rest.size() <= (stateIsGiven ? 0 : 1)
        || (stateIsKnown && candidates.isEmpty() && !namesTime)
        || isXes) {
      table
          .notes()
          .add("there is no column of times, so each series' rows were taken in their order.");
      return new RowKey(id, List.of());
    }
    return counter
        .map(column -> new RowKey(id, List.of(column)))
        .orElseGet(() -> byContent(List.of(id), candidates));
  }

  private RowKey byContent(List<Integer> ids, List<Integer> candidates) {
    if (free.size() <= 1) {
      return new RowKey(ColumnLookup.NONE, List.of());
    }
    List<RowKey> keys = LongColumns.keys(table, ids, candidates);
    RowKey usual = new RowKey(free.get(0), List.of(free.get(1)));
    boolean usualFits =
        keys.isEmpty()
            ? ids.contains(usual.id())
                && candidates.contains(free.get(1))
                && ColumnLookup.holdsTimes(table, free.get(1))
            : keys.contains(usual);
    if (keys.size() != 1 && !(usualFits && free.size() <= 3)) {
      throw table.fault(
          "cannot tell which columns hold the id and the time. Give --id-column and --time-column"
              + " (none takes the rows in their order), or --layout wide if each row is a series.");
    }
    return keys.size() == 1 ? keys.get(0) : usual;
  }
}
