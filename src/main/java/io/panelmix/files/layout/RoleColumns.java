package io.panelmix.files.layout;

import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds the columns of a layout in which each has a fixed role: by flag, by name or by position.
 */
final class RoleColumns {
  private final Table table;
  private final Map<ColumnRole, Integer> found = new EnumMap<>(ColumnRole.class);
  private final List<Integer> free;

  RoleColumns(Table table) {
    this.table = table;
    free = new ArrayList<>(ColumnLookup.withoutRowNames(table));
  }

  /** The column, or {@link ColumnLookup#NONE}. */
  int of(ColumnRole role) {
    return found.getOrDefault(role, ColumnLookup.NONE);
  }

  List<Integer> free() {
    return List.copyOf(free);
  }

  /**
   * Takes the columns that the user gave for these roles, and then those with their usual names.
   */
  void takeNamed(List<ColumnRole> roles) {
    roles.forEach(role -> take(role, ColumnLookup.given(table, role)));
    roles.stream()
        .filter(role -> role != ColumnRole.ID)
        .forEach(role -> takeFirst(role, ColumnLookup.named(table, role)));
  }

  /** Takes the first free one of these columns, if the role has none yet. */
  void takeFirst(ColumnRole role, List<Integer> candidates) {
    if (!found.containsKey(role) && !table.hints().lacks(role)) {
      take(role, candidates.stream().filter(free::contains).findFirst().orElse(ColumnLookup.NONE));
    }
  }

  /**
   * Chooses the id, whose rows the key should tell apart. Then gives the roles that are still open
   * their columns by position, if the table has just so many.
   */
  void finish(List<ColumnRole> roles, List<ColumnRole> key) {
    List<Integer> keyColumns = key.stream().filter(found::containsKey).map(this::of).toList();
    IdChoice ids = new IdChoice(table, free(), id -> keyColumns);
    if (open(roles).contains(ColumnRole.ID) && !ids.candidates().isEmpty()) {
      take(ColumnRole.ID, ids.choose(free.size() > open(roles).size()));
    }
    List<ColumnRole> open = open(roles);
    List<Integer> spare =
        free.stream().filter(column -> !ColumnNames.isRemark(table.name(column))).toList();
    if (!open.isEmpty() && spare.size() != open.size()) {
      ColumnRole role = open.get(0);
      throw table.fault(
          "cannot tell which column holds the %s. Give %s%s."
              .formatted(
                  role.label(),
                  role.flag(),
                  role == ColumnRole.ID ? " (none for a single series)" : ""));
    }
    IntStream.range(0, open.size()).forEach(at -> take(open.get(at), spare.get(at)));
    ColumnLookup.checkDistinct(table, found.values());
    roles.forEach(role -> table.taken().add(table, role, of(role)));
    table.noteIgnored(free);
  }

  private List<ColumnRole> open(List<ColumnRole> roles) {
    return roles.stream()
        .filter(
            role ->
                !found.containsKey(role) && !(role == ColumnRole.ID && table.hints().lacks(role)))
        .toList();
  }

  private void take(ColumnRole role, int column) {
    if (column != ColumnLookup.NONE) {
      found.put(role, column);
      free.remove(Integer.valueOf(column));
    }
  }
}
