package io.panelmix.files.table;

import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.TextRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Keeps comments, repeats of the header, totals and footnotes out of the rows of data. */
final class BodyFilter {
  private static final Set<String> TOTALS =
      Set.of("total", "totals", "grand total", "sum", "summe", "gesamt");
  private static final Pattern PROSE = Pattern.compile("\\S+ \\S+ \\S|: |^\\(.*\\)$|^\\*");

  private final List<String> header;
  private final boolean free;
  private final boolean headerHasWords;
  private final boolean hasSeveralColumns;
  private final List<String> notes;

  /** Rows that are footers if nothing follows them, and data if something does. */
  private final List<TextRow> waiting = new ArrayList<>();

  private boolean sawWideRow;

  /** A table that is not laid out freely has nothing to filter. */
  BodyFilter(List<String> header, boolean free, List<String> notes) {
    this.header = header;
    this.free = free;
    this.notes = notes;
    headerHasWords = header.stream().anyMatch(name -> !Cells.isNumber(name));
    hasSeveralColumns = header.size() > 1;
  }

  /** The data among these rows, leaving this filter as it was. */
  List<TextRow> dataAmong(List<TextRow> rows) {
    List<TextRow> data = new ArrayList<>();
    BodyFilter trial = new BodyFilter(header, free, new ArrayList<>());
    rows.forEach(row -> trial.offer(row, data::add));
    return data.isEmpty() ? trial.waiting : data;
  }

  void offer(TextRow row, Consumer<TextRow> data) {
    if (free && (HeaderFinder.isComment(row) || repeatsHeader(row) || listsUnits(row))) {
      return;
    }
    if (free && sawWideRow && couldBeFooter(row)) {
      waiting.add(row);
      return;
    }
    sawWideRow |= hasSeveralColumns || row.extent() > 1;
    if (!waiting.isEmpty()) {
      waiting.forEach(data);
      waiting.clear();
    }
    data.accept(row);
  }

  void finish() {
    if (!waiting.isEmpty()) {
      TextRow first = waiting.get(0);
      notes.add(
          "the text from line %d on (%s) was skipped as a footer."
              .formatted(first.line(), quoted(first.cell(0))));
    }
  }

  /** Also the row on which pandas names the index below a header of several levels. */
  private boolean repeatsHeader(TextRow row) {
    return (headerHasWords && row.cells().equals(header))
        || (!sawWideRow
            && hasSeveralColumns
            && row.extent() == 1
            && ColumnNames.fits(ColumnRole.ID, row.cell(0)));
  }

  /** A row of units below the header, with a dash for each number that has none. */
  private boolean listsUnits(TextRow row) {
    return !sawWideRow
        && hasSeveralColumns
        && row.filled().size() < header.size()
        && row.filled().stream().allMatch("-"::equals);
  }

  private static boolean couldBeFooter(TextRow row) {
    String first = row.cell(0);
    return (row.extent() == 1 && PROSE.matcher(first).find())
        || TOTALS.contains(first.toLowerCase(Locale.ROOT));
  }
}
