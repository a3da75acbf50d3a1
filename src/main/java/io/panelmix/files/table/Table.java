package io.panelmix.files.table;

import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.TextRow;
import io.panelmix.files.time.TimeHeader;
import io.panelmix.files.time.TimeStep;
import io.panelmix.panel.InvalidInputException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A table that is read once. Its first rows, the <em>head</em>, are held so that the layout can be
 * judged from them; the rest stream by.
 */
public final class Table {
  private final TableSource.Shape shape;
  private final ReadHints hints;
  private final List<String> notes;
  private final int firstLine;
  private final List<String> header;
  private final SeriesFacts facts;
  private final JoinedColumns joined;
  private final ColumnsTaken taken = new ColumnsTaken();
  private final TableTop top;
  private final List<TextRow> head;

  private final List<Integer> columns;
  private final TimeHeader times;
  private int rowNumber;

  public Table(
      TableSource rows,
      ReadHints hints,
      Precedent precedent,
      List<String> notes,
      boolean needsHeader) {
    shape = rows.shape();
    this.hints = hints;
    this.notes = notes;
    top = new TableTop(rows, hints, notes, needsHeader);
    firstLine = top.line;
    List<String> names = top.names;
    List<TextRow> data = top.data;
    int width = Math.max(names.size(), widthOf(data));
    facts = new SeriesFacts(names, width, firstLine, hints, precedent, notes);
    joined = new JoinedColumns(names, width, hints);
    header = facts.blanked(names);
    joined.joinNames(new TextRow(firstLine, names), header);
    head = data.stream().map(this::prepared).toList();
    columns = IntStream.range(0, width).filter(this::isUsed).boxed().toList();
    if (columns.isEmpty()) {
      throw Messages.fault(
          firstLine, "the table has no column beside the covariates and the frequency.");
    }
    times = TimeHeader.largest(header, hints.timeParser());
  }

  private static int widthOf(List<TextRow> rows) {
    return rows.stream().mapToInt(TextRow::extent).max().orElse(0);
  }

  private TextRow prepared(TextRow row) {
    if (facts.isEmpty() && joined.isEmpty()) {
      return row;
    }
    List<String> cells = facts.blanked(row.cells());
    joined.join(row, cells);
    return new TextRow(row.line(), cells, facts.cellsOf(row));
  }

  private boolean isUsed(int column) {
    return !name(column).isEmpty() || head.stream().anyMatch(row -> !row.cell(column).isEmpty());
  }

  public ReadHints hints() {
    return hints;
  }

  public List<String> notes() {
    return notes;
  }

  /** The names of the columns; none without a header. */
  public List<String> header() {
    return header;
  }

  public SeriesFacts facts() {
    return facts;
  }

  public ColumnsTaken taken() {
    return taken;
  }

  /** The column in which several were joined for a role, or {@link ColumnLookup#NONE}. */
  public int joinedColumn(ColumnRole role) {
    return joined.columnOf(role);
  }

  public boolean isEventLog() {
    return shape == TableSource.Shape.EVENTS;
  }

  /** Whether the format or the user says that each row is one event. */
  public boolean listsEvents() {
    return isEventLog()
        || hints.events().needLongTable()
        || hints.roles().containsKey(ColumnRole.ORDER);
  }

  public TimeStep timeStep() {
    return listsEvents() && hints.timeStep().equals(TimeStep.INFERRED)
        ? TimeStep.ROW
        : hints.timeStep();
  }

  /** Whether a series may have several rows at one time. */
  public boolean allowsTies() {
    return timeStep().unit() == TimeStep.Unit.ROW || hints.events().carryForward();
  }

  /** How many rows of data have gone by, the one in hand included. */
  public int rowNumber() {
    return rowNumber;
  }

  /** The longest run of columns that are named by times. */
  public TimeHeader times() {
    return times;
  }

  public List<TextRow> head() {
    return head;
  }

  /** The columns that have a name, or a value in the head. */
  public List<Integer> columns() {
    return columns;
  }

  public int lastColumn() {
    return columns.get(columns.size() - 1);
  }

  /** The line of the header, or else of the first row. */
  public int line() {
    return firstLine;
  }

  public String name(int column) {
    return column < header.size() ? header.get(column) : "";
  }

  /** How a flag would refer to the column. */
  public String reference(int column) {
    String name = name(column);
    boolean unclear = name.isEmpty() || header.indexOf(name) != header.lastIndexOf(name);
    return unclear ? Integer.toString(column + 1) : name;
  }

  public String describe(int column) {
    return "column " + (name(column).isEmpty() ? column + 1 : quoted(name(column)));
  }

  /** The cells of a column in the head. */
  public List<String> values(int column) {
    return head.stream().map(row -> row.cell(column)).toList();
  }

  /** How many different rows the head has in these columns. */
  public long distinct(List<Integer> among) {
    return head.stream().map(row -> among.stream().map(row::cell).toList()).distinct().count();
  }

  public boolean isUnique(int column) {
    return Set.copyOf(values(column)).size() == head.size();
  }

  /** Whether many of the column's values recur, as the ids of a long table do. */
  public boolean repeats(int column) {
    return 4 * Set.copyOf(values(column)).size() <= 3 * head.size();
  }

  public boolean headIsAll() {
    return top.isAll;
  }

  /** A fault of the table as a whole, which is placed on its first line. */
  public InvalidInputException fault(String problem) {
    return Messages.fault(firstLine, problem);
  }

  public void noteIgnored(Collection<Integer> ignored) {
    List<String> names =
        ignored.stream()
            .filter(column -> column > 0 || !ColumnNames.isRowName(name(column)))
            .map(this::reference)
            .toList();
    if (!names.isEmpty()) {
      notes.add("columns not used: " + Messages.some(names) + ".");
    }
  }

  /** Gives every row of data to the consumer, refusing any that reaches past the header. */
  public void forEachRow(Consumer<TextRow> consumer) {
    forEachRow(consumer, leftOut -> {});
  }

  /** The same, with another consumer for the rows whose frequency is 0. */
  public void forEachRow(Consumer<TextRow> consumer, Consumer<TextRow> leftOut) {
    int last = lastColumn();
    int limit = header.isEmpty() ? last + 1 : Math.min(header.size(), last + 1);
    forEachRaggedRow(
        row -> {
          if (row.extent() > limit) {
            throw row.fault(
                ("the row has %d cells, but the table has %d columns. Quote any value that holds"
                        + " the separator; or, if the header is not meant to name every column,"
                        + " give --skip-lines %d --no-header.")
                    .formatted(row.extent(), limit, firstLine));
          }
          consumer.accept(row);
        },
        leftOut);
  }

  /** Gives every row of data to the consumer, whatever its length. */
  public void forEachRaggedRow(Consumer<TextRow> reader) {
    forEachRaggedRow(reader, leftOut -> {});
  }

  private void forEachRaggedRow(Consumer<TextRow> reader, Consumer<TextRow> leftOut) {
    Consumer<TextRow> consumer =
        row -> {
          TextRow data = prepared(row);
          rowNumber++;
          (facts.leavesOut(data) ? leftOut : reader).accept(data);
        };
    top.forEachRow(consumer);
  }
}
