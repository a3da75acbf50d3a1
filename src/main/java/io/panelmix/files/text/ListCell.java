package io.panelmix.files.text;

import java.util.List;
import java.util.stream.Collectors;

/** A cell that holds a list, as in JSON and Parquet. Each item follows a unit separator. */
public final class ListCell {
  private static final String MARK = "\u001f";

  private ListCell() {}

  public static String of(List<String> items) {
    return MARK
        + items.stream().map(item -> item.replace(MARK, " ")).collect(Collectors.joining(MARK));
  }

  public static boolean isList(String cell) {
    return cell.startsWith(MARK);
  }

  /** The items of a list; any other cell is its own only item. */
  public static List<String> items(String cell) {
    return isList(cell) ? List.of(cell.substring(1).split(MARK, -1)) : List.of(cell);
  }
}
