package io.panelmix.files.time;

import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ReadException;
import io.panelmix.files.time.Time.Scale;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a cell or the name of a column as a time. */
public final class TimeParser {
  public static final TimeParser USUAL = new TimeParser(null);

  private static final int LONGEST = 80;
  private static final int MOST_DIGITS = 15;
  private static final double LEAST_WITH_REST = 1e6;
  private static final Pattern START_OF_PART = Pattern.compile("(?<!\\d)\\d|(?<=[\\W_])\\p{L}");
  private static final Pattern WORDS_AT_END = Pattern.compile("(?<=\\d)\\D+$");

  /** As in the World Bank's {@code 2019 [YR2019]}. */
  private static final Pattern REMARK = Pattern.compile(" ?[\\[(].*");

  private final @Nullable DateTimeFormatter format;

  private TimeParser(@Nullable DateTimeFormatter format) {
    this.format = format;
  }

  public static TimeParser withPattern(String pattern) {
    try {
      return new TimeParser(
          new DateTimeFormatterBuilder()
              .parseCaseInsensitive()
              .appendPattern(pattern)
              .toFormatter(Locale.ENGLISH));
    } catch (IllegalArgumentException e) {
      ReadException refusal =
          new ReadException(
              "--time-format needs a pattern such as d/M/yyyy, not " + quoted(pattern));
      refusal.initCause(e);
      throw refusal;
    }
  }

  /** The seconds from midnight to a clock time. */
  public static double secondOfDay(String clock) {
    Time time = DateFormats.parse(clock.strip());
    if (time == null || !time.isClock()) {
      throw new ReadException("--day-start needs a clock time such as 12:00, not " + quoted(clock));
    }
    return time.value();
  }

  /** For the columns beside the time, which need not follow its pattern. */
  public @Nullable Time parseOrUsual(String cell) {
    Time time = parse(cell);
    return time == null && format != null ? USUAL.parse(cell) : time;
  }

  /** The time, which may stand inside a label as in {@code wave3} or {@code X2020.01.31}. */
  public @Nullable Time parse(String cell) {
    if (cell.length() > LONGEST) {
      return null;
    }
    Time stamp = format == null ? IsoTimestamps.parse(cell) : null;
    if (stamp != null) {
      return stamp;
    }
    // A header may have a hundred thousand names such as t17.
    if (format == null
        && cell.length() > 1
        && Character.isLetter(cell.charAt(0))
        && isDigits(cell.substring(1))) {
      return inside(cell, 1, cell.length());
    }
    String text = Normalizer.normalize(cell, Normalizer.Form.NFKC);
    Time whole = bare(text);
    if (whole == null && (text.endsWith("]") || text.endsWith(")"))) {
      whole = bare(REMARK.matcher(text).replaceFirst(""));
    }
    if (whole != null) {
      return whole;
    }
    Matcher words = WORDS_AT_END.matcher(text);
    int end = words.find() ? words.start() : text.length();
    for (Matcher start = START_OF_PART.matcher(text); start.find(); ) {
      Time time = inside(text, start.start(), text.length());
      if (time == null && start.start() < end && end < text.length()) {
        time = inside(text, start.start(), end);
      }
      if (time != null) {
        return time;
      }
    }
    return null;
  }

  private @Nullable Time inside(String text, int start, int end) {
    String label = text.substring(0, start) + text.substring(end);
    // A date that does not exist, such as 2023-02-30, is not the number 30 with a label.
    boolean partOfDate = label.chars().noneMatch(Character::isLetter) && !label.equals("#");
    Time time = partOfDate ? null : bare(text.substring(start, end));
    return time == null ? null : time.labelled(ColumnNames.key(label));
  }

  private @Nullable Time bare(String text) {
    if (format != null) {
      return formatted(text, format);
    }
    if (isDigits(text)) {
      return Time.of(Scale.NUMBER, (double) Long.parseLong(text));
    }
    double number = Cells.number(text);
    if (Double.isNaN(number)) {
      return DateFormats.parse(text);
    }
    // Seconds or nanoseconds since 1970 may have more digits than a double.
    double rest =
        Math.abs(number) < LEAST_WITH_REST
            ? 0
            : new BigDecimal(text.replace(',', '.')).subtract(new BigDecimal(number)).doubleValue();
    return new Time("", Scale.NUMBER, number, number, rest);
  }

  private static boolean isDigits(String text) {
    for (int index = 0; index < text.length(); index++) {
      if (text.charAt(index) < '0' || text.charAt(index) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= MOST_DIGITS;
  }

  private static @Nullable Time formatted(String text, DateTimeFormatter format) {
    try {
      TemporalAccessor parsed = format.parse(text);
      LocalDate date = parsed.query(TemporalQueries.localDate());
      LocalTime clock = parsed.query(TemporalQueries.localTime());
      if (date == null && clock == null) {
        return DateFormats.month(
            parsed.get(ChronoField.YEAR), parsed.get(ChronoField.MONTH_OF_YEAR));
      }
      double day = date == null ? 0 : Time.of(date).value();
      Time local =
          clock == null
              ? Time.of(Scale.DATE, day)
              : Time.of(Scale.DATE, day + clock.toSecondOfDay())
                  .plus(clock.get(ChronoField.NANO_OF_SECOND) / 1e9);
      return parsed.isSupported(ChronoField.INSTANT_SECONDS)
          ? local.zoned(
              (double)
                  (Math.round(local.value() - parsed.get(ChronoField.NANO_OF_SECOND) / 1e9)
                      - parsed.getLong(ChronoField.INSTANT_SECONDS)))
          : local;
    } catch (DateTimeException e) {
      return null;
    }
  }
}
