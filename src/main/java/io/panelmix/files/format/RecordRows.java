package io.panelmix.files.format;

import io.panelmix.files.table.TableSource;
import io.panelmix.files.text.InputStreams;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.TextRow;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes a table of records with named fields. The first records decide the columns. */
final class RecordRows implements TableSource {
  private static final int HEAD_RECORDS = 5000;
  private static final int HEAD_FIELDS = 200_000;

  /** The cleaned values of a record by name, and the line on which it starts. */
  record Fields(int line, Map<String, String> values) {}

  /** Gives the records of a file, and then null. */
  interface Records {
    @Nullable Fields next() throws IOException;
  }

  private final Records records;
  private final Shape shape;
  private final List<String> notes;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final Deque<Fields> head = new ArrayDeque<>();
  private boolean namedColumns;
  private boolean notedLateField;

  RecordRows(Records records, Shape shape, List<String> notes) {
    this.records = records;
    this.shape = shape;
    this.notes = notes;
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public @Nullable TextRow next() {
    try {
      if (!namedColumns) {
        namedColumns = true;
        return header();
      }
      while (true) {
        Fields record = head.isEmpty() ? records.next() : head.remove();
        TextRow row = record == null ? null : row(record);
        if (row == null || row.extent() > 0) {
          return row;
        }
      }
    } catch (IOException e) {
      throw InputStreams.unreadable(e);
    }
  }

  private @Nullable TextRow header() throws IOException {
    long fields = 0;
    for (Fields record;
        head.size() < HEAD_RECORDS && fields < HEAD_FIELDS && (record = records.next()) != null; ) {
      head.add(record);
      fields += record.values.size();
      record.values.keySet().forEach(name -> columns.putIfAbsent(name, columns.size()));
      if (columns.size() > Limits.COLUMNS) {
        throw Limits.tooWide();
      }
    }
    return columns.isEmpty()
        ? null
        : new TextRow(head.element().line, List.copyOf(columns.keySet()));
  }

  private TextRow row(Fields record) {
    String[] cells = new String[columns.size()];
    Arrays.fill(cells, "");
    record.values.forEach(
        (name, value) -> {
          Integer column = columns.get(name);
          if (column != null) {
            cells[column] = value;
          } else if (!notedLateField) {
            notedLateField = true;
            notes.add(
                "fields that the first records lack were not read, such as %s on line %d."
                    .formatted(Messages.quoted(name), record.line));
          }
        });
    return new TextRow(record.line, Arrays.asList(cells));
  }
}
