package io.panelmix.files.series;

import io.panelmix.files.table.Table;
import io.panelmix.files.text.Messages;
import io.panelmix.files.time.Time;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Moves clock times that have passed midnight to the next day. The order of the rows tells where
 * that happens; failing that, a long stretch of the day in which the file has no time does.
 */
public final class Midnights {

  private final Table table;
  private final SeriesRows.Groups groups;
  private final int[] timeOfRow;
  private final TimeAxis axis;
  private final double day;
  private final boolean plain;
  private final boolean dated;
  private long rises;
  private long falls;
  private long risesOverMidnight;
  private long fallsOverMidnight;
  private int firstOverMidnight = -1;

  /** The groups are still in the order of the file. The times are clock times or hours. */
  public Midnights(
      Table table, SeriesRows.Groups groups, int[] timeOfRow, TimeAxis axis, double day) {
    this.table = table;
    this.groups = groups;
    this.timeOfRow = timeOfRow;
    this.axis = axis;
    this.day = day;
    plain = axis.scale == Time.Scale.NUMBER;
    // An offset from UTC may have moved a clock time into the day before or after.
    dated =
        Arrays.stream(axis.positions).anyMatch(time -> Math.abs(time) > (plain ? day : 2 * day));
  }

  /** The axis to go on with. Rows that move get new indices on it. */
  public TimeAxis unwound(SeriesRows rows) {
    Double given = table.hints().events().dayStart();
    if (dated && plain) {
      return axis;
    }
    if (given != null) {
      return dayStartingAt(given * day / Time.DAY);
    }
    groups.forEachPair(timeOfRow, this::count);
    if (rises > 0 && falls == 0 && fallsOverMidnight > 0) {
      return followingRows(1, rows);
    }
    if (falls > 0 && rises == 0 && risesOverMidnight > 0) {
      return followingRows(-1, rows);
    }
    double start = dated ? Double.NaN : startOfNight();
    if (!Double.isNaN(start)) {
      table
          .notes()
          .add(
              "the times lie on both sides of midnight, and were read as one night. If they are of one day, give --day-start 00:00.");
      return dayStartingAt(start);
    }
    long forward = rises + fallsOverMidnight;
    boolean mostlyInOrder =
        (fallsOverMidnight > 0 && forward >= 4 * falls && rises > 0)
            || (risesOverMidnight > 0 && falls >= 4 * forward && forward > 0);
    if (!dated && mostlyInOrder) {
      throw Messages.fault(
          rows.line(firstOverMidnight),
          "the times have no date, and seem to pass midnight here. Give --time-column none if the rows are in order, or the time at which a day begins, as in --day-start 12:00 or --day-start 00:00.");
    }
    if (!dated && rises + risesOverMidnight > 0 && falls + fallsOverMidnight > 0) {
      table.notes().add("the times have no date, and were read as of one day; see --day-start.");
    }
    return axis;
  }

  private void count(int before, int row) {
    double span = axis.span(timeOfRow[before], timeOfRow[row]);
    if (passesMidnight(timeOfRow[before], timeOfRow[row])) {
      risesOverMidnight += span > 0 ? 1 : 0;
      fallsOverMidnight += span < 0 ? 1 : 0;
      firstOverMidnight = firstOverMidnight < 0 ? row : firstOverMidnight;
    } else {
      rises += span > 0 ? 1 : 0;
      falls += span < 0 ? 1 : 0;
    }
  }

  /** A date may be that of the evening before, but only the hours round midnight can show that. */
  private boolean passesMidnight(int one, int other) {
    return !changesDate(one, other)
        && Math.abs(axis.span(one, other)) > day * (dated ? 0.875 : 0.5);
  }

  private boolean changesDate(int one, int other) {
    return dated && Math.floor(axis.position(one) / day) != Math.floor(axis.position(other) / day);
  }

  /** Goes through each series forwards or backwards, a day further at each midnight. */
  private TimeAxis followingRows(int direction, SeriesRows rows) {
    int[] days = new int[timeOfRow.length];
    groups.forEachPair(
        timeOfRow,
        direction,
        (before, row) -> {
          int one = timeOfRow[before];
          int other = timeOfRow[row];
          boolean wraps = axis.span(one, other) < 0;
          days[row] = changesDate(one, other) ? 0 : days[before] + (wraps ? 1 : 0);
        });
    table
        .notes()
        .add(
            "the clock passes midnight, as on line %d, so later rows were read as of the next day. If they are of one day, give --day-start 00:00."
                .formatted(rows.line(firstOverMidnight)));
    return moved(row -> days[row]);
  }

  /** The end of a stretch of over half a day without a time, if midnight is within a short one. */
  private double startOfNight() {
    double[] times = axis.positions.clone();
    Arrays.sort(times);
    // Hours that rise to 23, or times that reach 24:00, are more likely counted from a start.
    if (times.length < 3
        || times[times.length - 1] >= day
        || (plain && falls + fallsOverMidnight == 0)) {
      return Double.NaN;
    }
    for (int at = 1; at < times.length; at++) {
      double stretch = times[at] - times[at - 1];
      if (stretch > day / 2 && times[0] + day - times[times.length - 1] < stretch / 8) {
        return times[at];
      }
    }
    return Double.NaN;
  }

  private TimeAxis dayStartingAt(double start) {
    return moved(
        row -> {
          double time = axis.position(timeOfRow[row]);
          return start > 0 && (dated ? time - Math.floor(time / day) * day : time) < start ? 1 : 0;
        });
  }

  private TimeAxis moved(IntUnaryOperator daysOfRow) {
    int[] rows =
        IntStream.range(0, timeOfRow.length)
            .filter(row -> timeOfRow[row] != Timelines.NO_TIME && daysOfRow.applyAsInt(row) > 0)
            .toArray();
    int size = axis.positions.length;
    double[] positions = Arrays.copyOf(axis.positions, size + rows.length);
    float[] rests = Arrays.copyOf(axis.rests, axis.rests.length == 0 ? 0 : positions.length);
    for (int row : rows) {
      double time = axis.position(timeOfRow[row]);
      double later = day * daysOfRow.applyAsInt(row);
      positions[size] = time + later;
      if (rests.length > 0) {
        rests[size] = (float) (axis.rest(timeOfRow[row]) + (time - (positions[size] - later)));
      }
      timeOfRow[row] = size++;
    }
    return new TimeAxis(positions, rests, axis.scale, Double.NaN);
  }
}
