package io.panelmix.files.layout;

import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.LogNames;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the columns of spells: a start and an end, a start and a duration, or a duration alone. */
final class SpellColumns {
  private SpellColumns() {}

  static RoleColumns of(Table table) {
    RoleColumns columns = new RoleColumns(table);
    boolean given = table.hints().roles().containsKey(ColumnRole.DURATION);
    if (given && ColumnLookup.given(table, ColumnRole.END) != ColumnLookup.NONE) {
      throw table.fault("spells take --end-column or --duration-column, not both.");
    }
    columns.takeNamed(
        List.of(
            ColumnRole.ID,
            ColumnRole.START,
            given ? ColumnRole.DURATION : ColumnRole.END,
            ColumnRole.STATE));
    columns.takeFirst(
        ColumnRole.START,
        ColumnLookup.matching(
            table, name -> LogNames.spaced(name).matches("(.* )?(start|begin|onset)( .*)?")));
    if (!given) {
      columns.takeFirst(
          ColumnRole.END,
          ColumnLookup.matching(
              table, name -> LogNames.spaced(name).matches("(.* )?(end|stop|complete)( .*)?")));
    }
    if (columns.of(ColumnRole.END) == ColumnLookup.NONE) {
      columns.takeFirst(ColumnRole.DURATION, ColumnLookup.matching(table, LogNames::isDuration));
      columns.takeFirst(
          ColumnRole.DURATION,
          ColumnLookup.matching(
              table,
              name ->
                  ColumnNames.key(name)
                      .matches("steps|years|months|weeks|days|hours|minutes|seconds")));
    }
    int width =
        ColumnLookup.withoutRowNames(table).size() + (table.hints().lacks(ColumnRole.ID) ? 1 : 0);
    List<ColumnRole> roles =
        new ArrayList<>(List.of(ColumnRole.ID, ColumnRole.START, ColumnRole.END, ColumnRole.STATE));
    if (columns.of(ColumnRole.DURATION) != ColumnLookup.NONE
        || (width == 3
            && columns.of(ColumnRole.END) == ColumnLookup.NONE
            && columns.of(ColumnRole.START) == ColumnLookup.NONE)) {
      roles = withDuration(table, columns, width);
    }
    if (columns.free().size() > 2) {
      columns.takeFirst(
          ColumnRole.STATE,
          ColumnLookup.matching(
              table, name -> LogNames.isEvent(name) || LogNames.mayBeState(name)));
    }
    columns.finish(roles, List.of(ColumnRole.START, ColumnRole.ORDER));
    return columns;
  }

  private static List<ColumnRole> withDuration(Table table, RoleColumns columns, int width) {
    if (columns.of(ColumnRole.START) == ColumnLookup.NONE && width > 3) {
      columns.takeNamed(List.of(ColumnRole.ORDER));
      columns.takeFirst(ColumnRole.ORDER, ColumnLookup.matching(table, LogNames::isOrder));
      columns.takeFirst(
          ColumnRole.START,
          ColumnLookup.matching(
                  table, name -> ColumnNames.fits(ColumnRole.TIME, name) || LogNames.isTime(name))
              .stream()
              .filter(
                  column ->
                      !ColumnNames.isCovariate(table.name(column))
                          && ColumnLookup.holdsTimes(table, column))
              .toList());
    }
    columns.takeFirst(
        ColumnRole.STATE,
        ColumnLookup.matching(table, name -> LogNames.isEvent(name) || LogNames.mayBeState(name)));
    if (columns.of(ColumnRole.START) != ColumnLookup.NONE) {
      return List.of(ColumnRole.ID, ColumnRole.START, ColumnRole.DURATION, ColumnRole.STATE);
    }
    return columns.of(ColumnRole.ORDER) == ColumnLookup.NONE
        ? List.of(ColumnRole.ID, ColumnRole.STATE, ColumnRole.DURATION)
        : List.of(ColumnRole.ID, ColumnRole.ORDER, ColumnRole.STATE, ColumnRole.DURATION);
  }

  /** Whether a column is named like durations, and does not count up as the time since a start. */
  static boolean holdsDurations(Table table, int id, int column) {
    if (!LogNames.isDuration(table.name(column))) {
      return false;
    }
    double[] positions = IntStream.range(0, table.head().size()).asDoubleStream().toArray();
    return !new HeadOrder(table, id, positions)
        .follows(HeadOrder.values(table, List.of(column)), 1);
  }
}
