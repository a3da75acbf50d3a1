package io.panelmix.files.time;

import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ReadException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the user says one step is.
 *
 * @param count the length of a step, in its unit
 */
public record TimeStep(Unit unit, double count) {
  public static final TimeStep INFERRED = new TimeStep(Unit.INFERRED, Double.NaN);

  public static final TimeStep ROW = new TimeStep(Unit.ROW, Double.NaN);

  private static final Pattern LENGTH = Pattern.compile("(\\d{1,15}(?:\\.\\d+)?) ?([a-z]*)");

  /** A unit of time, or a rule that needs none. */
  public enum Unit {
    INFERRED(0, 0),
    /** Each time that occurs in the file is the next step. */
    WAVE(0, 0),
    /** Each row of a series, in order of time, is its next step. */
    ROW(0, 0),
    NUMBER(0, 0, ""),
    YEAR(12, 0, "y", "year", "years"),
    QUARTER(3, 0, "q", "quarter", "quarters"),
    MONTH(1, 0, "m", "mo", "month", "months"),
    WEEK(0, 7 * Time.DAY, "w", "week", "weeks"),
    DAY(0, Time.DAY, "d", "day", "days"),
    HOUR(0, 3600, "h", "hour", "hours"),
    MINUTE(0, 60, "min", "mins", "minute", "minutes"),
    SECOND(0, 1, "s", "sec", "secs", "second", "seconds");

    public final int months;
    public final int seconds;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> spellings;

    Unit(int months, int seconds, String... spellings) {
      this.months = months;
      this.seconds = seconds;
      this.spellings = List.of(spellings);
    }

    /** In seconds, for a month of average length; 0 if this is no unit of time. */
    public double length() {
      return seconds + months * 2_629_746.0;
    }
  }

  public static TimeStep parse(String given) {
    String text = given.strip().toLowerCase(Locale.ROOT);
    if (text.equals("wave") || text.equals("row")) {
      return new TimeStep(text.equals("wave") ? Unit.WAVE : Unit.ROW, Double.NaN);
    }
    return length(text)
        .orElseThrow(
            () ->
                new ReadException(
                    "--time-step needs a number, a length such as 1y, 1q, 3m, 1w, 1d, 1h, 5min or 30s, or one"
                        + " of the words wave and row, not "
                        + quoted(given)));
  }

  /** Since {@code 30m} would be months, it is refused here. */
  public static TimeStep parseGap(String given) {
    String text = given.strip().toLowerCase(Locale.ROOT);
    return length(text)
        .filter(gap -> !text.endsWith("m"))
        .orElseThrow(
            () ->
                new ReadException(
                    "--session-gap needs a number, or a length such as 90s, 30min, 2h, 7d or 6mo, not "
                        + quoted(given)));
  }

  /** A number with its unit, if the text is one. */
  public static Optional<TimeStep> length(String text) {
    Matcher length = LENGTH.matcher(text.matches("[a-z]+") ? "1" + text : text);
    for (Unit unit : Unit.values()) {
      if (length.matches() && unit.spellings.contains(length.group(2))) {
        double count = Double.parseDouble(length.group(1));
        if (count > 0 && (unit == Unit.NUMBER || Cells.isWhole(count))) {
          return Optional.of(new TimeStep(unit, count));
        }
      }
    }
    return Optional.empty();
  }

  public boolean hasLength() {
    return !Double.isNaN(count);
  }
}
