package io.panelmix.files.text;

import java.util.List;

/** A cell that holds a list, as in JSON and Parquet. Each item follows a unit separator. */
public final class ListCell {
  public static final String MARK = "\u001f";

  private ListCell() {}

  /** Gathers the items of a list. */
  public static final class Builder {
    private final StringBuilder cell = new StringBuilder();
    private int size;

    public void add(String item) {
      cell.append(MARK).append(item.replace(MARK, " "));
      size++;
    }

    public int size() {
      return size;
    }

    /** An empty list is an empty cell. */
    public String build() {
      return cell.toString();
    }
  }

  public static boolean isList(String cell) {
    return cell.startsWith(MARK);
  }

  /** The items of a list; any other cell is its own only item. */
  public static List<String> items(String cell) {
    return isList(cell) ? List.of(cell.substring(1).split(MARK, -1)) : List.of(cell);
  }
}
