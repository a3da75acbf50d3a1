package io.panelmix.files.format;

import static io.panelmix.files.text.Messages.fault;

import io.panelmix.files.table.ReadHints;
import io.panelmix.files.table.TableSource;
import io.panelmix.files.text.InputStreams;
import io.panelmix.files.text.ReadException;
import io.panelmix.files.text.Separators;
import io.panelmix.files.text.TextRow;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Splits text at a separator into rows of cleaned cells, leaving out rows that hold nothing. */
final class DelimitedRows implements TableSource {
  private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=(.)\"?[,;\t]*");
  private static final Pattern CONTROL = Pattern.compile("[\\x01-\\x08\\x0e-\\x19]");
  private static final Pattern RULE = Pattern.compile("```\\w*|[:+]?[-=]{3,}[-=+:]*");

  private final TextInput text;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;

  private final boolean dropsEmptyCells;

  DelimitedRows(TextInput text, ReadHints hints, List<String> notes) throws IOException {
    this.text = text;
    Matcher declared = SEPARATOR_LINE.matcher(text.firstLine());
    boolean isDeclared = declared.matches();
    text.skip(isDeclared && text.skippedLines() == 0 ? 1 : 0);
    int preamble = PercentPreamble.length(text.sample());
    if (preamble > 0) {
      text.skip(preamble);
      notes.add(
          "the comments that start with %% were skipped, up to line %d."
              .formatted(text.skippedLines()));
    }
    Separators separators = new Separators(checked(text.sample()));
    char found = isDeclared ? declared.group(1).charAt(0) : separators.best();
    char separator = hints.separator() == null ? found : hints.separator();
    dropsEmptyCells = separator == ' ' && separators.spacesAlign();
    parser =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            // With this mode, an empty cell is null unless it was quoted.
            .setQuoteMode(QuoteMode.ALL_NON_NULL)
            .get()
            .parse(text.reader());
    records = parser.iterator();
  }

  private static String checked(String sample) {
    if (CONTROL.matcher(sample).results().count() > sample.length() / 100 + 1) {
      throw new ReadException("this is binary data, not text; export the table as CSV");
    }
    return sample;
  }

  @Override
  public @Nullable TextRow next() {
    while (true) {
      int line = text.skippedLines() + (int) parser.getCurrentLineNumber() + 1;
      if (!hasNext(line)) {
        return null;
      }
      TextRow row = new TextRow(line, cleaned(records.next().values(), line));
      if (row.extent() > 0 && !isRule(row)) {
        return row;
      }
    }
  }

  private boolean hasNext(int line) {
    try {
      return records.hasNext();
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw fault(
            line,
            "a quoted cell is not closed, or has text after its closing quote. Mend the line; or"
                + " give --separator, or --skip-lines if the line is a title.");
      }
      throw InputStreams.unreadable(Objects.requireNonNull(e.getCause()));
    }
  }

  private List<String> cleaned(@Nullable String[] raw, int line) {
    List<String> cells = new ArrayList<>(raw.length);
    for (String cell : raw) {
      if (cell != null) {
        cells.add(text.cleaned(cell, line));
      } else if (!dropsEmptyCells) {
        cells.add("");
      }
    }
    return cells;
  }

  /** A code fence, or the line that a printed table has under its header. */
  private static boolean isRule(TextRow row) {
    String last = row.cell(row.extent() - 1);
    return last.length() >= 3
        && !Character.isLetterOrDigit(last.charAt(0))
        && row.filled().stream().allMatch(cell -> RULE.matcher(cell).matches());
  }
}
