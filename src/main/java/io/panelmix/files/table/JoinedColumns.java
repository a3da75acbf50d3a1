package io.panelmix.files.table;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.text.TextRow;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An id or a state that the user spread over several columns. Its parts are joined in the first of
 * them and blanked in the others, so that the readers see one column.
 */
final class JoinedColumns {
  private final Map<ColumnRole, int[]> parts = new EnumMap<>(ColumnRole.class);

  private final Map<String, List<String>> partsOfState = new HashMap<>();

  JoinedColumns(List<String> header, int width, ReadHints hints) {
    for (ColumnRole role : List.of(ColumnRole.ID, ColumnRole.STATE)) {
      String given = hints.roles().getOrDefault(role, "");
      int[] columns =
          Stream.of(given.split(",", -1))
              .mapToInt(part -> ColumnLookup.lookUp(header, width, part))
              .toArray();
      if (columns.length > 1
          && ColumnLookup.lookUp(header, width, given) == ColumnLookup.NONE
          && IntStream.of(columns).allMatch(column -> column != ColumnLookup.NONE)) {
        parts.put(role, columns);
      }
    }
  }

  /**
   * The column that has the whole value, or {@link ColumnLookup#NONE} if the role is not spread.
   */
  int columnOf(ColumnRole role) {
    int[] columns = parts.get(role);
    return columns == null ? ColumnLookup.NONE : columns[0];
  }

  boolean isEmpty() {
    return parts.isEmpty();
  }

  void joinNames(TextRow names, List<String> target) {
    parts
        .values()
        .forEach(
            columns ->
                put(
                    IntStream.of(columns).mapToObj(names::cell).collect(Collectors.joining(",")),
                    columns,
                    target));
  }

  /** An id needs all its parts, and a state its first. A slash within an id's part is escaped. */
  void join(TextRow row, List<String> target) {
    parts.forEach(
        (role, columns) -> {
          List<String> cells = IntStream.of(columns).mapToObj(row::cell).toList();
          boolean isId = role == ColumnRole.ID;
          Stream<String> pieces =
              isId
                  ? cells.stream().map(cell -> cell.replace("\\", "\\\\").replace("/", "\\/"))
                  : cells.stream()
                      .filter(cell -> !MissingValues.isUsual(cell))
                      .map(Cells::canonical);
          boolean lacking = isId ? cells.contains("") : MissingValues.isUsual(cells.get(0));
          String whole = lacking ? "" : pieces.collect(Collectors.joining("/"));
          if (!isId && !lacking) {
            checkDistinct(whole, cells, row);
          }
          put(whole, columns, target);
        });
  }

  /** A slash within a part, or a missing part, could give two states one name. */
  private void checkDistinct(String state, List<String> cells, TextRow row) {
    List<String> own =
        cells.stream()
            .map(cell -> MissingValues.isUsual(cell) ? "" : Cells.canonical(cell))
            .toList();
    List<String> earlier = partsOfState.putIfAbsent(state, own);
    if (earlier != null && !earlier.equals(own)) {
      throw row.fault(
          "the columns of --state-column give %s both here and for other values above. Rename one of the values, or fill in the missing one."
              .formatted(Messages.quoted(state)));
    }
  }

  private static void put(String value, int[] columns, List<String> target) {
    IntStream.of(columns)
        .filter(column -> column < target.size())
        .forEach(column -> target.set(column, column == columns[0] ? value : ""));
  }
}
