package io.panelmix.files.series;

import io.panelmix.files.text.Messages;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the rows of each series by time. A <em>tie</em> is a row with the time of the one before.
 * An order column settles it, or else the order of the file, reversed if that is newest first.
 */
public final class RowOrder {
  /** A file counts as sorted if its times go one way this many times as often as the other. */
  private static final int SORTED = 9;

  private static final String BY_FILE = "the order of the file";

  private final SeriesRows.Groups groups;
  private final int[] timeOfRow;
  private final int[] ranks;
  private final @Nullable TieBreaker breaker;

  private long ties;
  private long tiesByColumn;

  /** The values of an order column, which rise with time, and the column as a message names it. */
  public record TieBreaker(String column, OrderValues values) {}

  RowOrder(SeriesRows.Groups groups, int[] timeOfRow, int[] ranks, @Nullable TieBreaker breaker) {
    this.groups = groups;
    this.timeOfRow = timeOfRow;
    this.ranks = ranks;
    this.breaker = breaker;
  }

  /** Sorts groups that are in the order of the file, and returns what to say about the ties. */
  Optional<String> sort(boolean mayReverse) {
    String byFile = mayReverse ? reverseIfNewestFirst() : BY_FILE;
    groups.sortBy(this::rank);
    for (int series = 0; series < groups.ids.size(); series++) {
      settleTies(groups.starts[series], groups.starts[series + 1]);
    }
    return ties == 0 ? Optional.empty() : Optional.of(note(byFile));
  }

  /** Sorts rows that have no times. */
  void sortByColumn() {
    for (int series = 0; series < groups.ids.size(); series++) {
      sortByColumn(groups.starts[series], groups.starts[series + 1]);
    }
  }

  private int rank(int row) {
    return timeOfRow[row] == Timelines.NO_TIME ? 0 : ranks[timeOfRow[row]] + 1;
  }

  /** Returns what then settles ties. */
  private String reverseIfNewestFirst() {
    Trend file = new Trend(0, 0);
    BitSet falling = new BitSet();
    BitSet rising = new BitSet();
    boolean eachIsSorted = true;
    for (int series = 0; series < groups.ids.size(); series++) {
      Trend own =
          trend(Arrays.stream(groups.rows, groups.starts[series], groups.starts[series + 1]));
      file = new Trend(file.rises + own.rises, file.falls + own.falls);
      falling.set(series, own.falls > 0);
      rising.set(series, own.rises > 0);
      eachIsSorted &= own.rises == 0 || own.falls == 0;
    }
    if (file.rises + file.falls == 0) {
      // No series has two times, so only a long fall of the whole file shows its direction.
      Trend whole = trend(IntStream.range(0, timeOfRow.length));
      file = new Trend(0, whole.falls >= SORTED * (whole.rises + 1) ? 1 : 0);
    }
    if (file.falls == 0) {
      return BY_FILE;
    }
    String someReversed = BY_FILE + ", reversed in the series that are newest first";
    if (file.falls >= SORTED * file.rises) {
      BitSet kept = eachIsSorted ? rising : new BitSet();
      IntStream.range(0, groups.ids.size())
          .filter(series -> !kept.get(series))
          .forEach(this::reverse);
      return kept.isEmpty()
          ? "the reversed order of the file, which is newest first"
          : someReversed;
    }
    if (eachIsSorted) {
      falling.stream().forEach(this::reverse);
      return someReversed;
    }
    return BY_FILE
        + (file.rises >= SORTED * file.falls
            ? ""
            : ", which may be wrong, since the file is not sorted by time");
  }

  /** How often the time goes up, and down, from one row to the next. */
  private record Trend(long rises, long falls) {}

  private Trend trend(IntStream rows) {
    int[] own = rows.map(this::rank).filter(rank -> rank > 0).toArray();
    long rises = 0;
    long falls = 0;
    for (int at = 1; at < own.length; at++) {
      rises += own[at] > own[at - 1] ? 1 : 0;
      falls += own[at] < own[at - 1] ? 1 : 0;
    }
    return new Trend(rises, falls);
  }

  private void reverse(int series) {
    for (int low = groups.starts[series], high = groups.starts[series + 1] - 1;
        low < high;
        low++, high--) {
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

  /** A row that lacks a value keeps its place. */
  private void sortByColumn(int start, int end) {
    if (breaker == null) {
      return;
    }
    OrderValues values = breaker.values();
    int[] places = IntStream.range(start, end).filter(at -> values.has(groups.rows[at])).toArray();
    List<Integer> sorted =
        IntStream.of(places).mapToObj(at -> groups.rows[at]).sorted(values::compare).toList();
    for (int at = 0; at < places.length; at++) {
      groups.rows[places[at]] = sorted.get(at);
      boolean settled = at > 0 && values.compare(sorted.get(at), sorted.get(at - 1)) != 0;
      tiesByColumn += settled ? 1 : 0;
    }
  }

  private String note(String byFile) {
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
