package io.panelmix.files.table;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.ReadException;
import io.panelmix.files.text.TextRow;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The first rows of a table, parted into titles, a header and data, and the way on to the rest. */
final class TableTop {
  private static final int HEAD_ROWS = 5000;
  private static final int HEAD_CELLS = 200_000;
  private static final int LEAST_HEAD_ROWS = 10;

  /** The line of the header, or else of the first row. */
  final int line;

  /** The names of the columns; none without a header. */
  final List<String> names;

  final List<TextRow> data;

  /** Whether the file has no more rows than these. */
  final boolean isAll;

  private final TableSource rest;
  private final BodyFilter filter;
  private final List<TextRow> held;

  TableTop(TableSource rows, ReadHints hints, List<String> notes, boolean needsHeader) {
    rest = rows;
    List<TextRow> top = new ArrayList<>();
    isAll = readTop(top);
    if (top.isEmpty()) {
      throw new ReadException("the file is empty");
    }
    boolean free = rows.shape() == TableSource.Shape.FREE;
    HeaderFinder.Top found =
        free
            ? new HeaderFinder(top, hints, notes).find(needsHeader)
            : new HeaderFinder.Top(0, true);
    TextRow first = top.get(found.titles());
    if (found.titles() > 0) {
      notes.add("the table starts on line " + first.line() + "; the text above it was skipped.");
    }
    line = first.line();
    held = top.subList(found.titles() + (found.hasHeader() ? 1 : 0), top.size());
    filter = new BodyFilter(found.hasHeader() ? first.cells() : List.of(), free, notes);
    data = filter.dataAmong(held);
    if (data.isEmpty()) {
      throw first.fault("there is a header but no data below it. If it is data, give --no-header.");
    }
    names = found.hasHeader() ? withRowNames(first.cells(), data) : List.of();
  }

  /** Gives every row of data to the consumer, from the first to the end of the file. */
  void forEachRow(Consumer<TextRow> consumer) {
    held.forEach(row -> filter.offer(row, consumer));
    for (TextRow row = rest.next(); row != null; row = rest.next()) {
      filter.offer(row, consumer);
    }
    filter.finish();
  }

  /** Returns whether the file ended. */
  private boolean readTop(List<TextRow> top) {
    long cells = 0;
    while (top.size() < LEAST_HEAD_ROWS || (top.size() < HEAD_ROWS && cells < HEAD_CELLS)) {
      TextRow row = rest.next();
      if (row == null) {
        return true;
      }
      top.add(row);
      cells += row.cells().size();
    }
    return false;
  }

  /** R's write.table gives the column of row names no name, so its header is one short. */
  private static List<String> withRowNames(List<String> names, List<TextRow> head) {
    boolean oneShort =
        head.stream().allMatch(row -> row.cells().size() == names.size() + 1)
            && head.stream().anyMatch(row -> row.extent() > names.size())
            && head.stream().map(row -> row.cell(0)).distinct().count() == head.size();
    boolean idsMoved =
        !ColumnNames.fits(ColumnRole.ID, names.get(0))
            || head.stream().allMatch(row -> Cells.isNumber(row.cell(0)));
    return oneShort && idsMoved ? Stream.concat(Stream.of(""), names.stream()).toList() : names;
  }
}
