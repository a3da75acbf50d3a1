package io.panelmix.files.layout;

import io.panelmix.files.series.SeriesRows;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.IdKind;
import io.panelmix.files.text.LogNames;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.TextRow;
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
      columns.takeFirst(ColumnRole.DURATION, ColumnLookup.matching(table, SpellColumns::isUnit));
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
    columns.takeFirst(ColumnRole.STATE, ColumnLookup.matching(table, LogNames::isEvent));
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
    if (width == 3) {
      columns.takeFirst(ColumnRole.STATE, ColumnLookup.matching(table, LogNames::mayBeState));
    } else if (columns.of(ColumnRole.START) == ColumnLookup.NONE
        && columns.of(ColumnRole.ORDER) == ColumnLookup.NONE) {
      refuseUnnamedStart(table, columns);
    }
    if (columns.of(ColumnRole.START) != ColumnLookup.NONE) {
      return List.of(ColumnRole.ID, ColumnRole.START, ColumnRole.DURATION, ColumnRole.STATE);
    }
    return columns.of(ColumnRole.ORDER) == ColumnLookup.NONE
        ? List.of(ColumnRole.ID, ColumnRole.STATE, ColumnRole.DURATION)
        : List.of(ColumnRole.ID, ColumnRole.ORDER, ColumnRole.STATE, ColumnRole.DURATION);
  }

  /** Without their starts, spells would lose their gaps and perhaps their order. */
  private static void refuseUnnamedStart(Table table, RoleColumns columns) {
    for (int column : columns.free()) {
      String name = table.name(column);
      if (!table.hints().lacks(ColumnRole.START)
          && column != table.columns().get(0)
          && IdKind.of(name) == IdKind.NONE
          && !ColumnNames.isCovariate(name)
          && !LogNames.mayBeState(name)
          && ColumnLookup.holdsTimes(table, column)) {
        throw table.fault(
            "%s may hold the starts of the spells. Give %s, or --start-column none."
                .formatted(
                    table.describe(column),
                    Messages.flag("--start-column", table.reference(column))));
      }
    }
  }

  /**
   * Whether a column holds durations and not the time since a start. Its name may allow both, but
   * durations do not count up, and the state changes from each spell to the next.
   */
  static boolean holdsDurations(Table table, int id, int column) {
    boolean named = LogNames.isDuration(table.name(column));
    if (!named && !isUnit(table.name(column))) {
      return false;
    }
    List<TextRow> rows = table.head();
    double[] positions = IntStream.range(0, rows.size()).asDoubleStream().toArray();
    boolean wanders =
        !new HeadOrder(table, id, positions).follows(HeadOrder.values(table, List.of(column)), 1);
    int[] seconds =
        IntStream.range(1, rows.size())
            .filter(
                at ->
                    SeriesRows.idIn(rows.get(at), id).equals(SeriesRows.idIn(rows.get(at - 1), id)))
            .toArray();
    boolean changes =
        2 * seconds.length >= rows.size()
            && table.columns().stream()
                .filter(other -> other != column && table.repeats(other))
                .anyMatch(
                    other ->
                        IntStream.of(seconds)
                            .noneMatch(
                                at ->
                                    rows.get(at).cell(other).equals(rows.get(at - 1).cell(other))));
    return named ? wanders || changes : wanders && changes;
  }

  private static boolean isUnit(String name) {
    return ColumnNames.key(name).matches("steps|years|months|weeks|days|hours|minutes|seconds");
  }
}
