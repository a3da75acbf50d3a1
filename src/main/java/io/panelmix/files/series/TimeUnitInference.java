package io.panelmix.files.series;

import static io.panelmix.files.text.Messages.fault;

import io.panelmix.files.text.Cells;
import io.panelmix.files.time.DateFormats;
import io.panelmix.files.time.Time;
import io.panelmix.files.time.Time.Scale;
import io.panelmix.files.time.TimeStep;
import io.panelmix.files.time.TimeStep.Unit;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/**
 * Moves times to the scale on which their steps are even: 202012 and 202101 are a month apart, and
 * so are 31 January and 29 February.
 */
final class TimeUnitInference {
  /** Day 0 of Excel, of Stata and SAS, and of R. */
  private static final List<LocalDate> EPOCHS =
      List.of(LocalDate.of(1899, 12, 30), LocalDate.of(1960, 1, 1), LocalDate.EPOCH);

  /** 1970 began on a Thursday, and weeks begin on Mondays. */
  static final int SINCE_MONDAY = 3 * Time.DAY;

  private static final double FIRST_EPOCH_SECOND = 6e8;
  private static final double LAST_EPOCH_SECOND = 4e9;

  private final double[] times;
  private final int line;
  private final List<String> notes;
  private float[] rests;
  private Scale scale;

  /** Takes over the arrays of the axis. */
  TimeUnitInference(TimeAxis written, int line, List<String> notes) {
    times = written.positions;
    rests = written.rests;
    scale = written.scale == Scale.ZONED ? Scale.DATE : written.scale;
    this.line = line;
    this.notes = notes;
  }

  /** The unit is that of the step, or else of another length to be measured on the axis. */
  TimeAxis axis(TimeStep step, Unit unit) {
    if (scale == Scale.NUMBER && unit != Unit.NUMBER) {
      unpackCalendar();
    }
    if (scale == Scale.NUMBER && unit.length() > 0) {
      unpackEpoch();
    }
    if (step.hasLength()) {
      double length = step.count() * roundTo(step.unit());
      return new TimeAxis(times, rests, scale, length);
    }
    if (scale == Scale.DATE
        && areMonthly(times)
        && !all(time -> time == times[0] && rests.length > 0)) {
      convert(Scale.MONTH, TimeUnitInference::monthOf);
    }
    return new TimeAxis(times, rests, scale, Double.NaN);
  }

  /** Between 1989 and 2096, the size of such a number tells its unit. */
  private void unpackEpoch() {
    List<String> units = List.of("seconds", "milliseconds", "microseconds", "nanoseconds");
    for (int power = 0; power < units.size() && scale == Scale.NUMBER; power++) {
      double perSecond = Math.pow(1000, power);
      if (all(
          time -> time / perSecond > FIRST_EPOCH_SECOND && time / perSecond < LAST_EPOCH_SECOND)) {
        convert(Scale.DATE, time -> time / perSecond);
        notes.add("the times were read as " + units.get(power) + " since 1970, in UTC.");
      }
    }
  }

  private void unpackCalendar() {
    boolean unpacked =
        tryAs(Scale.MONTH, 1e2, code -> DateFormats.month(code / 100, code % 100))
            || tryAs(
                Scale.DATE,
                1e4,
                code -> DateFormats.date(code / 10_000, code / 100 % 100, code % 100))
            || tryAs(Scale.QUARTER, 10, code -> DateFormats.quarter(code / 10, code % 10))
            || tryDecimals(Scale.QUARTER, 10, code -> DateFormats.quarter(code / 10, code % 10))
            || tryDecimals(Scale.MONTH, 100, code -> DateFormats.month(code / 100, code % 100));
    for (LocalDate epoch : EPOCHS) {
      DoubleUnaryOperator seconds = day -> (day + (double) epoch.toEpochDay()) * Time.DAY;
      if (!unpacked && areMonthlyDayNumbers(seconds)) {
        convert(Scale.DATE, seconds);
        return;
      }
    }
  }

  private boolean areMonthlyDayNumbers(DoubleUnaryOperator seconds) {
    return all(day -> Cells.isWhole(day) && day > 3000 && day < 80_000)
        && areMonthly(Arrays.stream(times).map(seconds).toArray())
        && Arrays.stream(times).distinct().count() > 2;
  }

  /** For whole numbers that are a year followed by further digits. */
  private boolean tryAs(Scale target, double perYear, IntFunction<Time> reading) {
    return tryCodes(target, 1, perYear, reading);
  }

  /** For a year with the further digits as its decimals, which is how R writes 2020-01. */
  private boolean tryDecimals(Scale target, double perYear, IntFunction<Time> reading) {
    return tryCodes(target, perYear, perYear, reading);
  }

  private boolean tryCodes(Scale target, double factor, double perYear, IntFunction<Time> reading) {
    DoubleUnaryOperator read = time -> reading.apply((int) Math.round(time * factor)).value();
    boolean fits =
        all(time -> time * factor >= 1900 * perYear && time * factor < 2100 * perYear)
            && all(time -> Math.abs(time * factor - Math.rint(time * factor)) < 1e-6)
            && all(time -> !Double.isNaN(read.applyAsDouble(time)));
    if (fits) {
      convert(target, read);
    }
    return fits;
  }

  /** Rounds the times down to whole units, and returns the length of one. */
  private double roundTo(Unit unit) {
    if (scale == Scale.NUMBER && (unit == Unit.NUMBER || unit == Unit.YEAR)) {
      return 1;
    }
    if (scale == Scale.DATE && unit.seconds > 0) {
      convert(
          scale,
          time -> Math.floor((time + SINCE_MONDAY) / unit.seconds) * unit.seconds - SINCE_MONDAY);
      return unit.seconds;
    }
    if (scale != Scale.NUMBER && unit.months > 0) {
      DoubleUnaryOperator month = scale == Scale.DATE ? TimeUnitInference::monthOf : time -> time;
      convert(
          Scale.MONTH, time -> Math.floor(month.applyAsDouble(time) / unit.months) * unit.months);
      return unit.months;
    }
    if (unit == Unit.NUMBER && scale != Scale.DATE) {
      return scale == Scale.QUARTER ? 3 : 1;
    }
    throw fault(
        line,
        scale == Scale.NUMBER
            ? "the times are plain numbers, so --time-step must be one too."
            : "the times are on the calendar, so --time-step needs a unit that fits them, as in 1m.");
  }

  static boolean shareTimeOfDay(double[] seconds) {
    return Arrays.stream(seconds).allMatch(time -> (time - seconds[0]) % Time.DAY == 0);
  }

  /** Whether all fall on one day of their months, or on the last where the month is too short. */
  static boolean areMonthly(double[] seconds) {
    if (!shareTimeOfDay(seconds)) {
      return false;
    }
    int day = Arrays.stream(seconds).mapToInt(time -> dateOf(time).getDayOfMonth()).max().orElse(1);
    return Arrays.stream(seconds)
        .mapToObj(TimeUnitInference::dateOf)
        .allMatch(date -> date.getDayOfMonth() == Math.min(day, date.lengthOfMonth()));
  }

  private static double monthOf(double seconds) {
    return (double) dateOf(seconds).getLong(ChronoField.PROLEPTIC_MONTH);
  }

  private static LocalDate dateOf(double seconds) {
    return LocalDate.ofEpochDay((long) Math.floor(seconds / Time.DAY));
  }

  private boolean all(DoublePredicate test) {
    return Arrays.stream(times).allMatch(test);
  }

  private void convert(Scale target, DoubleUnaryOperator conversion) {
    Arrays.setAll(times, index -> conversion.applyAsDouble(times[index]));
    rests = new float[0];
    scale = target;
  }
}
