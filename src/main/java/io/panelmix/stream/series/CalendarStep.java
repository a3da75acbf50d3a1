package io.panelmix.stream.series;

import io.panelmix.files.time.Time;
import io.panelmix.files.time.TimeStep;
import java.time.LocalDate;
import java.time.temporal.ChronoField;

/** Numbers the intervals of the calendar in UTC. Weeks begin on Mondays. */
public final class CalendarStep {
  private static final long DAY = 1000L * Time.DAY;
  private static final long SINCE_MONDAY = 3 * DAY;
  private static final int MOST_UNITS = 1_000_000;

  private final long months;
  private final long millis;

  /** The step must be a number of seconds or months, or of a unit made of them. */
  public CalendarStep(TimeStep step) {
    long count = (long) Math.min(step.count(), MOST_UNITS);
    months = count * step.unit().months;
    millis = count * step.unit().seconds * 1000;
    if (months + millis == 0 || step.count() > MOST_UNITS) {
      throw new IllegalArgumentException("a length on the calendar");
    }
  }

  long indexOf(long time) {
    if (millis > 0) {
      return Math.floorDiv(time + SINCE_MONDAY, millis);
    }
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(time, DAY));
    return Math.floorDiv(date.getLong(ChronoField.PROLEPTIC_MONTH), months);
  }

  @Override
  public String toString() {
    return months + " months " + millis + " ms";
  }
}
