package io.panelmix.files.layout;

import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.LogNames;
import io.panelmix.files.time.DateFormats;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The columns, or sets of columns, that the user or their names offer as a long table's time. */
final class TimeCandidates {
  private static final List<List<String>> SPREAD_TIMES =
      List.of(
          List.of("year", "month", "day"),
          List.of("year", "month"),
          List.of("year", "quarter"),
          List.of("year", "week"),
          List.of("date", "time"));

  private final Table table;
  private final Set<Integer> free;
  private final List<List<Integer>> usual;
  private final List<List<Integer>> loose;
  private final Map<List<Integer>, double[]> values = new HashMap<>();

  TimeCandidates(Table table, List<Integer> free) {
    this.table = table;
    this.free = Set.copyOf(free);
    boolean given = table.hints().roles().containsKey(ColumnRole.TIME);
    List<List<Integer>> sure = given ? List.of(given()) : xes();
    usual = sure.isEmpty() ? usual() : sure;
    loose = !sure.isEmpty() || !(usual.isEmpty() || table.allowsTies()) ? List.of() : loose();
  }

  List<List<Integer>> all() {
    return Stream.concat(usual.stream(), loose.stream()).toList();
  }

  boolean hasUsual() {
    return !usual.isEmpty();
  }

  /** The time for series with this id; none if the table has no usual or changing one. */
  Optional<List<Integer>> bestFor(int id) {
    List<List<Integer>> times =
        all().stream().filter(time -> usual.contains(time) || changes(id, time)).toList();
    if (times.size() < 2) {
      return times.stream().findFirst();
    }
    if (!table.allowsTies()) {
      return times.stream()
          .filter(time -> LongColumns.fixesRows(table, new LongColumns.RowKey(id, time)))
          .findFirst()
          .or(() -> Optional.of(times.get(0)));
    }
    // An event's date is the surest time. Another column replaces it only by refining it.
    boolean measured = table.hints().events().needLongTable();
    List<Integer> best =
        times.stream()
            .min(
                Comparator.<List<Integer>, Boolean>comparing(time -> !changes(id, time))
                    .thenComparing(
                        time -> kind(time) == TimeKind.DATE ? TimeKind.INSTANT : kind(time))
                    .thenComparing(
                        time ->
                            LogNames.isOrder(table.name(time.get(0)))
                                && order(id, time).ties() > 0))
            .orElseThrow();
    for (List<Integer> time : times) {
      HeadOrder order = order(id, best);
      int gain = order(id, time).points() - order.points();
      boolean finer =
          gain > 0 || (gain == 0 && kind(best) == TimeKind.DATE && kind(time) == TimeKind.INSTANT);
      boolean fits =
          kind(time) == TimeKind.INSTANT
              || (kind(time) == TimeKind.COUNTER
                  && !measured
                  && kind(best) != TimeKind.INSTANT
                  && order.steps() > 0);
      if (finer && fits && order.follows(values(time), 1)) {
        best = time;
      }
    }
    return Optional.of(best);
  }

  /** False for a date of birth; true where the head cannot show a change. */
  private boolean changes(int id, List<Integer> time) {
    return order(id, time).steps() > 0
        || DoubleStream.of(values(time)).distinct().count() == 1
        || (id != ColumnLookup.NONE && !table.repeats(id));
  }

  private HeadOrder order(int id, List<Integer> time) {
    return new HeadOrder(table, id, values(time));
  }

  private double[] values(List<Integer> time) {
    return values.computeIfAbsent(time, unseen -> HeadOrder.values(table, time));
  }

  private TimeKind kind(List<Integer> time) {
    return TimeKind.of(table, time);
  }

  private List<Integer> given() {
    String given = table.hints().roles().getOrDefault(ColumnRole.TIME, "");
    if (table.hints().lacks(ColumnRole.TIME)) {
      return List.of();
    }
    boolean whole = ColumnLookup.lookUp(table, given) != ColumnLookup.NONE;
    Stream<String> parts = whole ? Stream.of(given) : Stream.of(given.split(",", -1));
    return parts.map(part -> ColumnLookup.find(table, part, ColumnRole.TIME.flag())).toList();
  }

  private List<List<Integer>> xes() {
    return ColumnLookup.matching(
            table, name -> ColumnNames.key(name).matches("(event)?timetimestamp"))
        .stream()
        .filter(free::contains)
        .map(List::of)
        .toList();
  }

  private List<List<Integer>> usual() {
    List<List<Integer>> times = new ArrayList<>();
    ColumnLookup.named(table, ColumnRole.TIME).stream()
        .filter(free::contains)
        .forEach(time -> times.add(List.of(time)));
    for (List<String> names : SPREAD_TIMES) {
      List<Integer> parts = names.stream().map(name -> ColumnLookup.lookUp(table, name)).toList();
      if (free.containsAll(parts) && joinAsTimes(parts)) {
        int firstPart =
            parts.stream().mapToInt(part -> times.indexOf(List.of(part))).min().orElseThrow();
        times.add(firstPart, parts);
      }
    }
    return times;
  }

  /** Columns such as {@code event_time} that hold dates or clock times, and a date with a clock. */
  private List<List<Integer>> loose() {
    List<List<Integer>> named =
        ColumnLookup.matching(table, LogNames::isTime).stream()
            .filter(column -> free.contains(column) && ColumnLookup.mostlyHoldsTimes(table, column))
            .sorted(Comparator.comparing(column -> !LogNames.isOwnTime(table.name(column))))
            .map(List::of)
            .filter(time -> kind(time) != TimeKind.COUNTER)
            .toList();
    Function<TimeKind, Stream<Integer>> first =
        kind -> named.stream().filter(time -> kind(time) == kind).limit(1).map(time -> time.get(0));
    List<Integer> pair = Stream.of(TimeKind.DATE, TimeKind.CLOCK).flatMap(first).toList();
    return Stream.concat(
            Stream.of(pair).filter(parts -> parts.size() == 2 && joinAsTimes(parts)),
            named.stream())
        .filter(time -> !usual.contains(time))
        .toList();
  }

  private boolean joinAsTimes(List<Integer> parts) {
    return table.head().stream()
        .map(row -> LongColumns.timeOf(table, parts, row))
        .allMatch(text -> DateFormats.parse(text) != null);
  }
}
