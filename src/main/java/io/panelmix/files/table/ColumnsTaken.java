package io.panelmix.files.table;

import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.ReadAdvice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Tells the user which columns were taken for what. */
public final class ColumnsTaken {
  private static final int MOST_LISTED = 3;

  private final List<String> parts = new ArrayList<>();

  /** The column may be {@link ColumnLookup#NONE}. */
  public void add(Table table, ColumnRole role, int column) {
    add(table, role.label(), column == ColumnLookup.NONE ? List.of() : List.of(column));
  }

  public void add(Table table, String what, List<Integer> columns) {
    Function<Integer, String> name =
        column ->
            table.name(column).isEmpty()
                ? table.describe(column)
                : Messages.quoted(table.name(column));
    String named =
        columns.size() > MOST_LISTED
            ? name.apply(columns.get(0)) + " to " + name.apply(columns.get(columns.size() - 1))
            : columns.stream().map(name).collect(Collectors.joining(" and "));
    parts.add(what + " " + (columns.isEmpty() ? "none" : named));
  }

  public String describe() {
    return ReadAdvice.forCommandLine(String.join(", ", parts));
  }
}
