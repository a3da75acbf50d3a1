package io.panelmix.files.layout;

import io.panelmix.files.series.Midnights;
import io.panelmix.files.series.SeriesRows;
import io.panelmix.files.series.StepLabels;
import io.panelmix.files.series.TimeAxis;
import io.panelmix.files.series.TimeColumn;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.text.TextRow;
import io.panelmix.files.time.Time;
import io.panelmix.files.time.TimeStep;
import io.panelmix.panel.IntList;
import io.panelmix.panel.InvalidInputException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** When each spell starts and how long it lasts, whichever columns say so. */
final class SpellTimes {
  private final Table table;
  private final TimeColumn times;
  private final SeriesRows series;
  private final int startColumn;
  private final int endColumn;

  /** The start, or else what numbers the spells. Without either, they are in the file's order. */
  private final int sortColumn;

  private final @Nullable Durations durations;
  private final IntList startIndices = new IntList();
  private final IntList endIndices = new IntList();
  private TimeAxis axis = new TimeAxis(new double[0], Time.Scale.NUMBER, Double.NaN);
  private int[] starts = new int[0];
  private double[] lengths = new double[0];
  private double step;

  SpellTimes(Table table, RoleColumns columns, TimeColumn times, SeriesRows series) {
    this.table = table;
    this.times = times;
    this.series = series;
    startColumn = columns.of(ColumnRole.START);
    endColumn = columns.of(ColumnRole.END);
    sortColumn = startColumn == ColumnLookup.NONE ? columns.of(ColumnRole.ORDER) : startColumn;
    durations =
        endColumn == ColumnLookup.NONE
            ? new Durations(table, columns.of(ColumnRole.DURATION))
            : null;
  }

  void add(TextRow row) {
    if (durations != null) {
      durations.add(row);
    } else if (MissingValues.isUsual(row.cell(endColumn))) {
      throw row.fault("the spell has no end. Fill in the last time at which it was observed.");
    }
    if (sortColumn != ColumnLookup.NONE) {
      startIndices.add(times.add(row.cell(sortColumn), row.line()));
    }
    if (durations == null) {
      endIndices.add(times.add(row.cell(endColumn), row.line()));
    }
  }

  /** Ends the adding, and puts the spells of each series in order. */
  void sort(SeriesRows.Groups groups) {
    TimeStep given = table.timeStep();
    if (!given.hasLength() && !given.equals(TimeStep.INFERRED)) {
      throw needsStep();
    }
    starts = startIndices.toArray();
    axis = times.written();
    if (startColumn == ColumnLookup.NONE) {
      measureAlone(Objects.requireNonNull(durations), given);
    } else {
      measure(groups, given);
    }
    if (sortColumn != ColumnLookup.NONE) {
      int[] ranks = axis.ranks();
      groups.sortBy(row -> lengths[row] > 0 ? 1 : 0);
      groups.sortBy(row -> ranks[starts[row]]);
    }
  }

  /** Without starts, lengths are in the unit of the step, or else in the file's own. */
  private void measureAlone(Durations given, TimeStep wanted) {
    step = wanted.hasLength() ? wanted.count() : 1;
    double factor =
        wanted.unit().length() > 0
            ? given.unit().orElse(wanted.unit()).length() / wanted.unit().length()
            : 1;
    lengths = DoubleStream.of(given.counts()).map(count -> count * factor).toArray();
  }

  private void measure(SeriesRows.Groups groups, TimeStep given) {
    double day = TimeKind.dayOf(table, List.of(startColumn));
    int[] unmoved = starts.clone();
    axis =
        times.inSteps(
            day > 0 ? new Midnights(table, groups, starts, axis, day).unwound(series) : axis,
            given);
    TimeStep.Unit unit = durations == null ? given.unit() : durations.unit().orElse(given.unit());
    double unitLength =
        unit.length() > 0 && !Double.isNaN(axis.lengthOf(unit))
            ? axis.lengthOf(unit)
            : axis.naturalStep();
    step = given.hasLength() ? axis.givenStep() : unitLength;
    if (Double.isNaN(step)) {
      throw needsStep();
    }
    if (durations != null) {
      lengths = DoubleStream.of(durations.counts()).map(count -> count * unitLength).toArray();
      if (unit.length() > 0) {
        table.notes().add("durations were read in " + unit.name().toLowerCase(Locale.ROOT) + "s.");
      }
      return;
    }

    lengths =
        IntStream.range(0, starts.length)
            .mapToDouble(row -> axis.span(unmoved[row], endIndices.get(row)))
            .map(span -> span < -day / 2 ? span + day : span)
            .toArray();
  }

  StepLabels labels() {
    return new StepLabels(axis, step);
  }

  double start(int row) {
    return startColumn == ColumnLookup.NONE ? 0 : axis.position(starts[row]);
  }

  /** In steps. */
  long length(int row) {
    if (lengths[row] < 0) {
      throw Messages.fault(
          series.line(row),
          "the spell ends before it starts. Check --start-column and --end-column, or give --duration-column.");
    }
    return steps(lengths[row], row);
  }

  /** The steps from the end of one spell to the start of the next. */
  long pause(int before, int row) {
    return startColumn == ColumnLookup.NONE
        ? 0
        : steps(axis.span(starts[before], starts[row]) - lengths[before], row);
  }

  private long steps(double span, int row) {
    double steps = Math.min(span / step, Long.MAX_VALUE / 2.0);
    if (Math.abs(steps - Math.rint(steps)) > 1e-6) {
      throw Messages.fault(
          series.line(row),
          "the spell's times are not whole steps of "
              + (startColumn == ColumnLookup.NONE ? Messages.number(step) : axis.length(step))
              + " apart. Check --time-step.");
    }
    return Math.round(steps);
  }

  private InvalidInputException needsStep() {
    return table.fault("these spells need the length of a step, as in --time-step 1m or 1d.");
  }
}
