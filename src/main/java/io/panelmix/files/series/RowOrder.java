package io.panelmix.files.series;

import io.panelmix.files.text.Messages;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the rows of each series by time. A <em>tie</em> is a row with the time of the one before.
 * An order column settles it, or else the order of the file, reversed if that is newest first.
 */
public final class RowOrder {
  /** A file counts as sorted if its times go one way this many times as often as the other. */
  private static final int SORTED = 9;

  private final SeriesRows.Groups groups;
  private final int[] timeOfRow;
  private final int[] ranks;
  private final @Nullable TieBreaker breaker;
  private long rises;
  private long falls;
  private long ties;
  private long tiesByColumn;

  /** The values of an order column, which rise with time, and the column as a message names it. */
  public record TieBreaker(String column, IntToDoubleFunction valueOfRow) {}

  RowOrder(SeriesRows.Groups groups, int[] timeOfRow, int[] ranks, @Nullable TieBreaker breaker) {
    this.groups = groups;
    this.timeOfRow = timeOfRow;
    this.ranks = ranks;
    this.breaker = breaker;
  }

  /** Sorts groups that are in the order of the file, and returns what to say about the ties. */
  Optional<String> sort(boolean mayReverse) {
    groups.forEachPair(timeOfRow, this::count);
    if (rises + falls == 0) {
      // No series has two times, so only the file as a whole can show its direction.
      IntStream.range(1, timeOfRow.length)
          .filter(row -> rank(row - 1) > 0 && rank(row) > 0)
          .forEach(row -> count(row - 1, row));
      boolean clear = falls >= SORTED * (rises + 1);
      falls = clear ? 1 : 0;
      rises = 0;
    }
    boolean sorted = Math.max(rises, falls) >= SORTED * Math.min(rises, falls);
    boolean newestFirst = mayReverse && sorted && falls > rises;
    if (newestFirst) {
      for (int series = 0; series < groups.ids.size(); series++) {
        reverse(groups.starts[series], groups.starts[series + 1]);
      }
    }
    groups.sortBy(this::rank);
    for (int series = 0; series < groups.ids.size(); series++) {
      settleTies(groups.starts[series], groups.starts[series + 1]);
    }
    return ties == 0 ? Optional.empty() : Optional.of(note(newestFirst, sorted || !mayReverse));
  }

  private int rank(int row) {
    return timeOfRow[row] == Timelines.NO_TIME ? 0 : ranks[timeOfRow[row]] + 1;
  }

  private void count(int before, int row) {
    int change = rank(row) - rank(before);

    rises += change > 0 ? 1 : 0;
    falls += change < 0 ? 1 : 0;
  }

  private void reverse(int start, int end) {
    for (int low = start, high = end - 1; low < high; low++, high--) {
      int row = groups.rows[low];
      groups.rows[low] = groups.rows[high];
      groups.rows[high] = row;
    }
  }

  private void settleTies(int start, int end) {
    int first = start;
    for (int at = start + 1; at <= end; at++) {
      if (at == end || rank(groups.rows[at]) != rank(groups.rows[first])) {
        if (at - first > 1 && rank(groups.rows[first]) > 0) {
          ties += at - first - 1;
          sortByColumn(first, at);
        }
        first = at;
      }
    }
  }

  /** Rows of which one lacks a value are left as they are. */
  private void sortByColumn(int start, int end) {
    if (breaker == null) {
      return;
    }
    IntToDoubleFunction value = breaker.valueOfRow();
    if (Arrays.stream(groups.rows, start, end).mapToDouble(value).noneMatch(Double::isNaN)) {
      int[] sorted =
          Arrays.stream(groups.rows, start, end)
              .boxed()
              .sorted(Comparator.comparingDouble(value::applyAsDouble))
              .mapToInt(row -> row)
              .toArray();
      System.arraycopy(sorted, 0, groups.rows, start, sorted.length);
      tiesByColumn +=
          IntStream.range(1, sorted.length)
              .filter(at -> value.applyAsDouble(sorted[at]) != value.applyAsDouble(sorted[at - 1]))
              .count();
    }
  }

  private String note(boolean newestFirst, boolean sorted) {
    String byFile =
        newestFirst
            ? "the reversed order of the file, which is newest first"
            : "the order of the file";
    byFile += sorted ? "" : ", which may be wrong, since the file is not sorted by time";
    String how = byFile;
    if (breaker != null && tiesByColumn > 0) {
      how =
          breaker.column()
              + (tiesByColumn == ties
                  ? ""
                  : ", and " + (ties - tiesByColumn) + " of them by " + byFile);
    }
    return "%s in time within a series, settled by %s; see --order-column."
        .formatted(Messages.counted(ties, "tie"), how);
  }
}
