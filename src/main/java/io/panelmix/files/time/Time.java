package io.panelmix.files.time;

import java.time.LocalDate;

/**
 * A time as one cell spells it. Some spellings can be read in two ways, of which only the whole
 * column can tell the right one; a reading that is impossible is NaN.
 *
 * @param label the text around the time, such as the {@code wave} of {@code wave3}
 * @param value the likelier reading
 * @param other the second reading, which is {@code value} if there is none
 * @param rest what a double is too coarse to hold, such as the nanoseconds of a date
 */
public record Time(String label, Scale scale, double value, double other, double rest) {
  public static final int DAY = 86_400;

  /** What the readings count. */
  public enum Scale {
    NUMBER,
    /** Months since year 0. The second reading of 2011-12 is a school year. */
    MONTH,
    /** Also months since year 0, three at a time. */
    QUARTER,
    /** Seconds since 1970. The second reading of 1/2/2024 has the month first. */
    DATE,
    /** Seconds since 1970 on the local clock; the second reading is in UTC. */
    ZONED
  }

  Time(String label, Scale scale, double value, double other) {
    this(label, scale, value, other, 0);
  }

  static Time of(Scale scale, double value) {
    return new Time("", scale, value, value);
  }

  static Time of(LocalDate date) {
    return of(Scale.DATE, (double) date.toEpochDay() * DAY);
  }

  Time labelled(String text) {
    return new Time(text + label, scale, value, other, rest);
  }

  /** This time in whole seconds, and a fraction of a second more. */
  Time plus(double fraction) {
    double whole = Double.isNaN(value) ? other : value;
    return new Time(
        label, scale, value + fraction, other + fraction, fraction - (whole + fraction - whole));
  }

  /** This local time, on a clock that is some seconds ahead of UTC. */
  Time zoned(double offset) {
    return new Time(label, Scale.ZONED, value, value - offset, rest);
  }

  /** Whether this is a time of day without a date. */
  public boolean isClock() {
    return (scale == Scale.DATE || scale == Scale.ZONED) && value >= 0 && value <= DAY;
  }

  /** Times of one kind can be compared. */
  public boolean isOfKind(Time that) {
    return scale == that.scale && label.equals(that.label);
  }
}
