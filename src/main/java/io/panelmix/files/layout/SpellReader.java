package io.panelmix.files.layout;

import io.panelmix.files.series.CodedSeries;
import io.panelmix.files.series.SeriesRows;
import io.panelmix.files.series.StateDictionary;
import io.panelmix.files.series.StepLabels;
import io.panelmix.files.series.TimeColumn;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.TextRow;
import io.panelmix.panel.IntList;
import io.panelmix.panel.Panel;
import java.util.List;

/** Reads spells, each a stay in one state, and unrolls them into one value a step. */
public final class SpellReader {
  private final Table table;
  private final StateDictionary states;
  private final RoleColumns columns;
  private final SeriesRows series = new SeriesRows();
  private final TimeColumn times;
  private final IntList codes = new IntList();
  private final SeriesRows.Groups groups;
  private final SpellTimes spells;

  private SpellReader(Table table, StateDictionary states) {
    this.table = table;
    this.states = states;
    columns = SpellColumns.of(table);
    times = new TimeColumn(table);
    spells = new SpellTimes(table, columns, times, series);
    table.forEachRow(
        this::add,
        row -> table.facts().addLeftOut(SeriesRows.idIn(row, columns.of(ColumnRole.ID)), row));
    groups = series.group(table);
    spells.sort(groups);
  }

  public static Panel read(Table table, StateDictionary states) {
    return new SpellReader(table, states).unroll();
  }

  private void add(TextRow row) {
    String id = SeriesRows.idIn(row, columns.of(ColumnRole.ID));
    spells.add(row);
    series.add(id, row);
    table.facts().add(id, row);
    codes.add(states.code(row.cell(columns.of(ColumnRole.STATE)), row.line()));
  }

  private Panel unroll() {
    Boolean given = table.hints().inclusiveEnds();
    boolean hasEnds = columns.of(ColumnRole.END) != ColumnLookup.NONE;
    int lastStep = hasEnds && (given == null ? endsAreInclusive() : given) ? 1 : 0;
    CodedSeries coded = new CodedSeries(table, states);
    StepLabels labels = spells.labels();
    for (int index = 0; index < groups.ids.size(); index++) {
      for (int at = groups.starts[index]; at < groups.starts[index + 1]; at++) {
        int row = groups.rows[at];
        long length = spells.length(row) + lastStep;
        if (at > groups.starts[index] && isAfterGap(groups.rows[at - 1], row, lastStep)) {
          coded.append(Panel.MISSING);
        }
        labels.offer(coded.length(), spells.start(row), length);
        coded.appendRun(codes.get(row), length, series.line(row));
      }
      coded.end(groups.ids.get(index));
    }
    return coded.toPanel(
        columns.of(ColumnRole.START) == ColumnLookup.NONE ? List.of() : labels.list(times));
  }

  /** Spells that begin where the last one ended exclude their end. */
  private boolean endsAreInclusive() {
    int touching = -1;
    boolean inclusiveSign = false;
    for (int index = 0; index < groups.ids.size(); index++) {
      for (int at = groups.starts[index]; at < groups.starts[index + 1]; at++) {
        int row = groups.rows[at];
        long pause = at == groups.starts[index] ? -1 : spells.pause(groups.rows[at - 1], row);
        touching = touching < 0 && pause == 0 ? row : touching;
        inclusiveSign |= pause == 1 || spells.length(row) == 0;
      }
    }
    if (touching >= 0 && inclusiveSign) {
      throw Messages.fault(
          series.line(touching),
          "this spell starts at the end time of the one before, but others seem to include their"
              + " end. Give --spell-end exclusive, or mend the overlap.");
    }
    table
        .notes()
        .add(
            "spells were read as %s their end time; see --spell-end."
                .formatted(touching < 0 ? "including" : "excluding"));
    return touching < 0;
  }

  private boolean isAfterGap(int before, int row, int lastStep) {
    long pause = spells.pause(before, row);
    if (pause < lastStep) {
      throw Messages.fault(
          series.line(row),
          "this spell overlaps the one on line %d. Mend it, or check --spell-end and --time-step."
              .formatted(series.line(before)));
    }
    return pause > lastStep;
  }
}
