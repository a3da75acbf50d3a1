package io.panelmix.files.layout;

import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.series.CodedSeries;
import io.panelmix.files.series.SeriesRows;
import io.panelmix.files.series.StateDictionary;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.ReadHints;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.TextRow;
import io.panelmix.panel.Panel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Reads a table with one series on each row. */
public final class WideReader {
  private final Table table;
  private final StateDictionary states;
  private final int path;
  private final int id;
  private final WideColumns columns;
  private final CodedSeries codedSeries;
  private final Map<String, Integer> lineOfId = new HashMap<>();
  private final WideChecks checks;
  private List<String> labels = List.of();
  private boolean hasRunLengths;

  private WideReader(Table table, StateDictionary states) {
    this.table = table;
    this.states = states;
    path = table.hints().columns().isEmpty() ? PathColumn.of(table) : ColumnLookup.NONE;
    id = IdColumn.of(table, states, path);
    table.taken().add(table, ColumnRole.ID, id);
    columns = new WideColumns(table, states, id);
    codedSeries = new CodedSeries(table, states);
    checks = new WideChecks(table, states);
  }

  public static Panel read(Table table, StateDictionary states) {
    WideReader reader = new WideReader(table, states);
    reader.readRows();
    if (reader.path == ColumnLookup.NONE) {
      reader.checks.refuseStrayRows();
    }
    Panel panel = reader.codedSeries.toPanel(reader.hasRunLengths ? List.of() : reader.labels);
    reader.checks.noteZeroPadding(panel);
    return panel;
  }

  private void readRows() {
    int cell = columnOfWholeSeries();
    Optional<JoinedStates> joined =
        cell == ColumnLookup.NONE ? Optional.empty() : JoinedStates.of(table, cell);
    if (joined.isPresent()) {
      List<Integer> others =
          columns.candidates().stream().filter(column -> column != cell).toList();
      table.noteIgnored(others);
      noteFrequencies(others);
      table.taken().add(table, "states", List.of(cell));
      if (!PathColumn.holdsLists(table, cell)) {
        table
            .notes()
            .add(table.describe(cell) + " was split into states; see --sequence-separator.");
      }
      lookForRunLengths(!PathColumn.holdsLists(table, cell), row -> joined.get().split(row, cell));
      table.forEachRow(row -> add(row, joined.get().split(row, cell)));
    } else if (isRagged()) {
      readRagged();
    } else {
      readColumns();
    }
  }

  private void noteFrequencies(List<Integer> unused) {
    unused.stream()
        .filter(column -> WideColumns.mayBeFrequencies(table, column))
        .findFirst()
        .ifPresent(
            column ->
                table
                    .notes()
                    .add(
                        "each row is one series. If a row stands for several, give "
                            + Messages.flag("--frequency-column", table.reference(column))
                            + "."));
  }

  /** Under a header of times, a state such as 1/2 has no length unless the user says so. */
  private void lookForRunLengths(boolean plausible, Function<TextRow, List<String>> states) {
    Boolean given = table.hints().runLengths();
    hasRunLengths =
        given == null
            ? plausible && RunLengths.areIn(table, table.head().stream().map(states).toList())
            : given;
  }

  private int columnOfWholeSeries() {
    if (path != ColumnLookup.NONE) {
      return path;
    }
    List<Integer> listed = WideColumns.listed(table);
    List<Integer> candidates =
        listed.isEmpty()
            ? columns.candidates().stream()
                .filter(column -> !ColumnNames.isCovariate(table.name(column)))
                .toList()
            : listed;
    List<Integer> named =
        candidates.stream().filter(column -> ColumnNames.isSequence(table.name(column))).toList();
    if (candidates.size() == 1 || (named.size() == 1 && !isRagged())) {
      return candidates.size() == 1 ? candidates.get(0) : named.get(0);
    }
    if (table.hints().sequenceSeparator() != null) {
      throw table.fault("--sequence-separator needs one column to split. Name it with --columns.");
    }
    return ColumnLookup.NONE;
  }

  /** Whether the states simply run on, under no header or under one name for them all. */
  private boolean isRagged() {
    long names =
        columns.candidates().stream().filter(column -> !table.name(column).isEmpty()).count();
    return table.hints().columns().isEmpty() && names <= 1 && columns.candidates().size() > 1;
  }

  private void readRagged() {
    columns.refuseStrangers(columns.candidates());
    boolean onlyNumbers =
        table.head().stream().flatMap(row -> row.filled().stream()).allMatch(Cells::isNumber);
    boolean sameLength =
        table.head().stream().allMatch(row -> row.extent() == table.lastColumn() + 1);
    ReadHints hints = table.hints();
    if (id == ColumnLookup.NONE
        && !hints.layoutGiven()
        && !hints.lacks(ColumnRole.ID)
        && onlyNumbers
        && sameLength
        && table.columns().size() <= 4) {
      throw table.fault(
          "these few columns of numbers could be any layout. Give --layout wide, long or counts.");
    }
    int start = id >= 0 && id < columns.candidates().get(0) ? id + 1 : columns.candidates().get(0);
    Function<TextRow, List<String>> cells =
        row ->
            IntStream.range(start, row.extent())
                .filter(at -> at != id)
                .mapToObj(row::cell)
                .toList();
    table.taken().add(table, "states", columns.candidates());
    lookForRunLengths(true, cells);
    table.forEachRaggedRow(row -> add(row, cells.apply(row)));
  }

  private void readColumns() {
    int[] order = columns.inOrder();
    ColumnLookup.checkDistinct(
        table, IntStream.concat(IntStream.of(id), IntStream.of(order)).boxed().toList());
    if (order.length < 2) {
      throw table.fault(
          "the table has no transitions, since it has fewer than two columns of states. Check"
              + " --separator; or give --layout long if each row is one step, or"
              + " --sequence-separator '' if each letter is one.");
    }
    if (!table.header().isEmpty()) {
      labels =
          IntStream.of(order).mapToObj(at -> at == ColumnOrder.GAP ? "" : table.name(at)).toList();
    }
    List<Integer> used = IntStream.of(order).filter(at -> at != ColumnOrder.GAP).boxed().toList();
    table.taken().add(table, "states", used);
    noteFrequencies(
        columns.candidates().stream().filter(Predicate.not(Set.copyOf(used)::contains)).toList());
    Function<TextRow, List<String>> cells =
        row ->
            IntStream.of(order).mapToObj(at -> at == ColumnOrder.GAP ? "" : row.cell(at)).toList();
    lookForRunLengths(
        ColumnNames.key(table.name(order[0])).matches("(spell|episode|run)\\d+"), cells);
    table.forEachRow(row -> add(row, cells.apply(row)));
  }

  private void add(TextRow row, List<String> cells) {
    String name =
        id == ColumnLookup.NONE
            ? Integer.toString(table.rowNumber())
            : SeriesRows.checkedId(row.cell(id), row);
    Integer earlier = lineOfId.putIfAbsent(name, row.line());
    if (earlier != null) {
      throw row.fault(
          ("the id %s appears twice, here and on line %d. Each row needs its own id. Name another"
                  + " column with --id-column (none numbers the rows), or give --layout long if"
                  + " each row is one step.")
              .formatted(quoted(name), earlier));
    }
    int[] codes = new int[cells.size()];
    for (int step = 0; step < codes.length; step++) {
      if (hasRunLengths) {
        RunLengths.Run run = RunLengths.parse(cells.get(step), row);
        codes[step] = states.code(run.state(), row.line());
        codedSeries.appendRun(codes[step], run.steps(), row.line());
      } else {
        codes[step] = states.code(cells.get(step), row.line());
        codedSeries.append(codes[step]);
      }
    }
    codedSeries.end(name);
    table.facts().add(name, row);
    checks.add(row, codes);
  }
}
