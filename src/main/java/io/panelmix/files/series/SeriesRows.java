package io.panelmix.files.series;

import static io.panelmix.files.text.Messages.fault;
import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.text.NaturalOrder;
import io.panelmix.files.text.TextRow;
import io.panelmix.panel.IntList;
import io.panelmix.panel.Panel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Remembers which series each row of a table belongs to, and groups the rows by series. Series come
 * out in the natural order of their ids, so the order of the rows never changes a result.
 */
public final class SeriesRows {
  private final Map<String, Integer> numberOfId = new HashMap<>();
  private final List<String> ids = new ArrayList<>();
  private IntList seriesOfRow = new IntList();
  private final IntList lines = new IntList();

  /** The rows of series {@code s} are {@code rows[starts[s]]} up to {@code rows[starts[s + 1]]}. */
  public static final class Groups {
    public final List<String> ids;
    public final int[] starts;
    public final int[] rows;

    private Groups(List<String> ids, int[] starts, int[] rows) {
      this.ids = ids;
      this.starts = starts;
      this.rows = rows;
    }

    /** Two rows of one series, with none between them that has a time. */
    public interface PairVisitor {
      void visit(int before, int row);
    }

    public void forEachPair(int[] timeOfRow, PairVisitor visitor) {
      forEachPair(timeOfRow, 1, visitor);
    }

    /** Goes through each series from its first row, or from its last if the direction is -1. */
    void forEachPair(int[] timeOfRow, int direction, PairVisitor visitor) {
      for (int series = 0; series < ids.size(); series++) {
        int before = -1;
        int first = direction > 0 ? starts[series] : starts[series + 1] - 1;
        for (int at = first; at >= starts[series] && at < starts[series + 1]; at += direction) {
          if (timeOfRow[rows[at]] != Timelines.NO_TIME) {
            if (before >= 0) {
              visitor.visit(before, rows[at]);
            }
            before = rows[at];
          }
        }
      }
    }

    /** Orders each series' rows by a rank that is not negative; ties keep their order. */
    public void sortBy(IntUnaryOperator rankOfRow) {
      for (int series = 0; series < ids.size(); series++) {
        int start = starts[series];
        long[] keys = new long[starts[series + 1] - start];
        int[] own = Arrays.copyOfRange(rows, start, starts[series + 1]);
        Arrays.setAll(keys, at -> ((long) rankOfRow.applyAsInt(own[at]) << 32) | at);
        Arrays.sort(keys);
        for (int at = 0; at < keys.length; at++) {
          rows[start + at] = own[(int) keys[at]];
        }
      }
    }
  }

  /** The id of a row; a table without ids is one series. */
  public static String idIn(TextRow row, int column) {
    return column == ColumnLookup.NONE ? "1" : row.cell(column);
  }

  public static String checkedId(String id, TextRow row) {
    if (id.isEmpty()) {
      throw row.fault("the row has no id. Fill it in, or name the right column with --id-column.");
    }
    return id;
  }

  public void add(String id, TextRow row) {
    Integer number = numberOfId.get(id);
    if (number == null) {
      if (ids.size() == Panel.MAX_SERIES) {
        throw row.fault("there are more than " + Panel.MAX_SERIES + " series. Check --id-column.");
      }
      number = ids.size();
      numberOfId.put(checkedId(id, row), number);
      ids.add(id);
    }
    seriesOfRow.add(number);
    lines.add(row.line());
  }

  public int line(int row) {
    return lines.get(row);
  }

  /** Ends the adding. A counting sort, so its time is linear in the rows. */
  public Groups group(Table table) {
    List<String> sorted = ids.stream().sorted(NaturalOrder::compare).toList();
    if (!table.hints().roles().containsKey(ColumnRole.ID)) {
      refuseLookalikes();
    }
    ids.stream()
        .filter(MissingValues::isUsual)
        .findFirst()
        .ifPresent(
            id ->
                table
                    .notes()
                    .add(
                        "the rows with the id "
                            + quoted(id)
                            + " were read as one series; if their ids are missing, remove them."));
    int[] place = new int[ids.size()];
    for (int index = 0; index < place.length; index++) {
      place[Objects.requireNonNull(numberOfId.remove(sorted.get(index)))] = index;
    }
    int[] starts = new int[ids.size() + 1];
    for (int row = 0; row < seriesOfRow.size(); row++) {
      starts[place[seriesOfRow.get(row)] + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    int[] rows = new int[seriesOfRow.size()];
    for (int row = 0; row < rows.length; row++) {
      rows[next[place[seriesOfRow.get(row)]]++] = row;
    }
    seriesOfRow = new IntList();
    return new Groups(sorted, starts, rows);
  }

  /** One series under two spellings would be cut in two. */
  private void refuseLookalikes() {
    for (int number = 0; number < ids.size(); number++) {
      String id = ids.get(number);
      for (String other : List.of(Cells.canonical(Cells.folded(id)), id.toUpperCase(Locale.ROOT))) {
        if (!other.equals(id) && numberOfId.containsKey(other)) {
          throw fault(
              firstLineOf(number),
              ("the ids %s and %s differ only in case or spelling. Mend one; or, if they are two"
                      + " series, name the column with --id-column.")
                  .formatted(quoted(id), quoted(other)));
        }
      }
    }
  }

  private int firstLineOf(int series) {
    return line(
        IntStream.range(0, lines.size())
            .filter(row -> seriesOfRow.get(row) == series)
            .findFirst()
            .orElseThrow());
  }
}
