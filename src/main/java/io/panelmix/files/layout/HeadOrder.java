package io.panelmix.files.layout;

import io.panelmix.files.series.SeriesRows;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.time.Time;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of a table's head by series and by time, to weigh other columns against. */
final class HeadOrder {
  /** For each series, its groups of rows with one time, from the earliest. */
  private final List<List<List<Integer>>> series;

  HeadOrder(Table table, int id, double[] times) {
    Map<String, TreeMap<Double, List<Integer>>> rows = new HashMap<>();
    for (int row = 0; row < times.length; row++) {
      if (!Double.isNaN(times[row])) {
        rows.computeIfAbsent(SeriesRows.idIn(table.head().get(row), id), unseen -> new TreeMap<>())
            .computeIfAbsent(times[row], unseen -> new ArrayList<>())
            .add(row);
      }
    }
    series = rows.values().stream().map(groups -> List.copyOf(groups.values())).toList();
  }

  /** The time of each row of the head in these columns, or NaN. */
  static double[] values(Table table, List<Integer> columns) {
    return values(table, columns, (value, rest) -> value);
  }

  /** Those of one column less its first, which keeps the last digits of 64-bit numbers. */
  static double[] offsets(Table table, int column) {
    double first =
        ColumnLookup.firstTime(table, column)
            .filter(time -> time.scale() == Time.Scale.NUMBER)
            .map(time -> Math.rint(time.value()))
            .orElse(0.0);
    return values(table, List.of(column), (value, rest) -> value - first + rest);
  }

  private static double[] values(
      Table table, List<Integer> columns, DoubleBinaryOperator ofValueAndRest) {
    Map<String, Optional<Time>> parsed = new HashMap<>();
    List<Optional<Time>> times =
        table.head().stream()
            .map(row -> LongColumns.timeOf(table, columns, row))
            .map(
                text ->
                    parsed.computeIfAbsent(
                        text,
                        unseen ->
                            Optional.ofNullable(table.hints().timeParser().parseOrUsual(text))))
            .toList();
    boolean second =
        times.stream()
            .flatMap(Optional::stream)
            .anyMatch(time -> Double.isNaN(time.value()) || time.scale() == Time.Scale.ZONED);
    return times.stream()
        .mapToDouble(
            time ->
                time.map(
                        own ->
                            ofValueAndRest.applyAsDouble(
                                second ? own.other() : own.value(), own.rest()))
                    .orElse(Double.NaN))
        .toArray();
  }

  /** The number of different pairs of a series and a time. */
  int points() {
    return series.stream().mapToInt(List::size).sum();
  }

  /** How often a series goes on to a later time. */
  int steps() {
    return points() - series.size();
  }

  long ties() {
    return tied().mapToLong(group -> group.size() - 1).sum();
  }

  /** Whether the values go up with each step; or down, if the direction is -1. */
  boolean follows(double[] values, int direction) {
    return series.stream()
        .allMatch(
            groups ->
                IntStream.range(1, groups.size())
                    .allMatch(
                        at ->
                            of(values, groups.get(at))
                                    .map(value -> direction * value)
                                    .min()
                                    .orElseThrow()
                                > of(values, groups.get(at - 1))
                                    .map(value -> direction * value)
                                    .max()
                                    .orElseThrow()));
  }

  /** How many ties the values would settle. */
  long settledBy(double[] values) {
    return tied().mapToLong(group -> of(values, group).distinct().count() - 1).sum();
  }

  /** Whether the values number the rows at each time, with none left out. */
  boolean isCountedBy(double[] values) {
    return settledBy(values) == ties()
        && tied()
            .allMatch(
                group ->
                    of(values, group).max().orElseThrow() - of(values, group).min().orElseThrow()
                        == group.size() - 1);
  }

  private Stream<List<Integer>> tied() {
    return series.stream().flatMap(List::stream).filter(group -> group.size() > 1);
  }

  private static DoubleStream of(double[] values, List<Integer> rows) {
    return rows.stream().mapToDouble(row -> values[row]);
  }
}
