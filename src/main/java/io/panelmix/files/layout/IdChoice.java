package io.panelmix.files.layout;

import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.IdKind;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.time.DateFormats;
import io.panelmix.panel.InvalidInputException;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses among the columns that are named like ids, where a series has many rows. Those that
 * cannot be the id go first, then those with a less likely name. If two remain, the user is asked.
 */
final class IdChoice {
  private final Table table;
  private final int rows;
  private final List<Integer> free;
  private final IntFunction<List<Integer>> timeOfId;
  private List<Fit> fits;

  /** How a column would divide the head: into so many series, with so many times in all. */
  private record Fit(int column, IdKind kind, long series, long points) {}

  /** The time of an id is whatever should tell the rows of one series apart. */
  IdChoice(Table table, List<Integer> free, IntFunction<List<Integer>> timeOfId) {
    this.table = table;
    this.free = free;
    this.timeOfId = timeOfId;
    rows = table.head().size();
    fits =
        free.stream()
            .filter(
                column ->
                    kindOf(column) != IdKind.NONE
                        && !table.values(column).stream().allMatch(String::isEmpty))
            .map(this::fit)
            .sorted(
                Comparator.comparing(Fit::kind)
                    .thenComparing(
                        fit ->
                            ColumnNames.rank(ColumnRole.ID, table.name(fit.column))
                                & Integer.MAX_VALUE))
            .toList();
  }

  /** Whether no column is named like an id, but for those that surely number the rows. */
  boolean findsNone() {
    return fits.stream()
        .allMatch(fit -> fit.series == rows && (fit.kind == IdKind.ROW || table.headIsAll()));
  }

  List<Integer> candidates() {
    return fits.stream().map(Fit::column).toList();
  }

  /** Needs a candidate. Without a column to spare, a second one must have another role. */
  int choose(boolean hasSpare) {
    List<Fit> all = fits;
    keep(fit -> !isRowKey(fit, all));
    if (fits.get(0).kind == IdKind.CASE) {
      return fits.get(0).column;
    }
    List<Fit> series = fits;
    keep(fit -> series.stream().noneMatch(other -> isGroupOf(fit, other)));
    Fit first = fits.get(0);
    keep(
        fit ->
            fit.kind == first.kind
                || (fit.kind == IdKind.SUBJECT && first.points < rows)
                || (fit.kind != IdKind.ROW && isVague(first) && isWithin(fit, first)));
    keep(fit -> table.values(fit.column).stream().noneMatch(MissingValues::isUsual));
    keep(fit -> fit.series > 1 || fit.kind.compareTo(IdKind.OTHER) < 0);
    keep(fit -> table.allowsTies() || fit.points == rows);
    Fit best = fits.get(0);
    Stream.concat(fits.stream().filter(other -> rivals(other, best)), unnamedRivals(best))
        .filter(other -> hasSpare)
        .findFirst()
        .ifPresent(
            other -> {
              throw doubt(best, other);
            });
    return best.column;
  }

  /** Applies a test, unless no candidate would be left. */
  private void keep(Predicate<Fit> test) {
    List<Fit> kept = fits.stream().filter(test).toList();
    fits = kept.isEmpty() ? fits : kept;
  }

  /** Ids that differ on every row of the head may also be those of a table's first wave. */
  private boolean isRowKey(Fit fit, List<Fit> all) {
    if (Set.of(IdKind.CASE, IdKind.SUBJECT, IdKind.GROUP).contains(fit.kind)) {
      return table.headIsAll() && fit.series == rows;
    }
    Predicate<Fit> subject =
        other ->
            other.kind == IdKind.SUBJECT
                && (table.allowsTies() || (other.points > other.series && !isCrowded(other)));
    Predicate<Fit> recurs =
        other ->
            fit.series == rows
                && other.series < rows
                && (runsInTime(other) || (other.points == rows && !table.allowsTies()));
    return 10 * fit.series > 9L * rows
        && (table.headIsAll() || all.stream().anyMatch(subject.or(recurs)));
  }

  /** As a household is of its members, which have one row at each time while it has several. */
  private boolean isGroupOf(Fit group, Fit member) {
    return isCrowded(group)
        && member.points == rows
        && member.kind != IdKind.ROW
        && (!table.allowsTies() || isWithin(member, group));
  }

  /** Not a second name for the same series, nor a count of each one's sessions. */
  private boolean rivals(Fit other, Fit best) {
    boolean counts = !isWithin(other, best) && isSession(other);
    boolean isTime = timeOfId.apply(best.column).isEmpty() && pairs(best, other) == rows;
    return !(isWithin(other, best) && isWithin(best, other))
        && !(counts && best.points == rows)
        && !isTime;
  }

  /** Beside a name as vague as {@code course_id}, a column of any name may show itself an id. */
  private Stream<Fit> unnamedRivals(Fit best) {
    return free.stream()
        .filter(
            column ->
                (isVague(best) || isSession(best))
                    && kindOf(column) == IdKind.NONE
                    && table.repeats(column))
        .filter(
            column ->
                !ColumnNames.isKnown(table.name(column))
                    && !timeOfId.apply(best.column).contains(column)
                    && DateFormats.parse(table.head().get(0).cell(column)) == null)
        .map(this::fit)
        .filter(other -> other.series > 1 && runsInTime(other))
        .filter(
            other ->
                (isSortedBy(other) && !isSortedBy(best))
                    || (other.series > best.series
                        && isWithin(other, best)
                        && !Cells.isNumber(table.head().get(0).cell(other.column))));
  }

  private InvalidInputException doubt(Fit one, Fit other) {
    List<String> names =
        Stream.of(one, other)
            .sorted(Comparator.comparing(Fit::series))
            .map(fit -> table.reference(fit.column))
            .toList();
    return table.fault(
        "%s and %s could each hold the ids. Give %s or %s; or %s for a series for each pair."
            .formatted(
                table.describe(one.column),
                table.describe(other.column),
                Messages.flag("--id-column", names.get(0)),
                Messages.flag("--id-column", names.get(1)),
                Messages.flag("--id-column", names)));
  }

  private static boolean isVague(Fit fit) {
    return fit.kind.compareTo(IdKind.GROUP) >= 0;
  }

  private boolean isSession(Fit fit) {
    return ColumnNames.key(table.name(fit.column)).startsWith("session");
  }

  private boolean isCrowded(Fit fit) {
    return 4 * fit.points < 3L * rows;
  }

  private boolean runsInTime(Fit fit) {
    return fit.points >= 2 * fit.series && !isCrowded(fit);
  }

  private boolean isWithin(Fit part, Fit whole) {
    return pairs(part, whole) == part.series;
  }

  private boolean isSortedBy(Fit fit) {
    List<String> values = table.values(fit.column);
    return IntStream.range(1, rows).filter(at -> !values.get(at).equals(values.get(at - 1))).count()
        < fit.series;
  }

  private long pairs(Fit one, Fit other) {
    return table.distinct(List.of(one.column, other.column));
  }

  private IdKind kindOf(int column) {
    return IdKind.of(table.name(column));
  }

  private Fit fit(int column) {
    List<Integer> key = Stream.concat(Stream.of(column), timeOfId.apply(column).stream()).toList();
    return new Fit(column, kindOf(column), table.distinct(List.of(column)), table.distinct(key));
  }
}
