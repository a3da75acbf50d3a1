package io.panelmix.files.time;

import io.panelmix.files.time.Time.Scale;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates, months, quarters, weeks and clock times as people and programs write them. */
public final class DateFormats {
  public static final String MONTH_OF_YEAR = "month";
  public static final String DAY_OF_WEEK = "weekday";

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(.{6,}?),?[ t:])??(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d+))?)? ?([ap]m)? ?"
              + "(z|utc|gmt|[+-]\\d\\d(?::?\\d\\d)?)?");

  /** Each pattern matches lower-case text; a tilde in it stands for any usual separator. */
  private static final List<Form> FORMS =
      List.of(
          form("(\\d{4})~(\\d\\d?)~(\\d\\d?)", m -> date(at(m, 1), at(m, 2), at(m, 3))),
          form("(\\d\\d?)([./])(\\d\\d?)\\2(\\d{4}|\\d\\d)", DateFormats::dayAndMonth),
          form("(\\d\\d?)(~)(\\d\\d?)~(\\d{4})", DateFormats::dayAndMonth),
          form("(\\d{4})~([a-z]+)~(\\d\\d?)", m -> date(at(m, 1), month(m, 2), at(m, 3))),
          form(
              "(\\d\\d?)\\.?~?([a-z]+)~?(\\d{4}|\\d\\d)",
              m -> date(year(m, 3), month(m, 2), at(m, 1))),
          form("([a-z]+)\\.? (\\d\\d?),? (\\d{4})", m -> date(at(m, 3), month(m, 1), at(m, 2))),
          form("(\\d{4})(?:~|~?m)(\\d\\d?|\\d{4})", DateFormats::monthOrSchoolYear),
          form("(\\d\\d?)~(\\d{4})", m -> month(at(m, 2), at(m, 1))),
          form("(\\d{4})~?([a-z]{3,})", m -> month(at(m, 1), month(m, 2))),
          form("([a-z]{3,})~?(\\d{4}|\\d\\d)", m -> month(year(m, 2), month(m, 1))),
          form("(\\d{4})~?q([1-4])", m -> quarter(at(m, 1), at(m, 2))),
          form("q([1-4])~(\\d{4})", m -> quarter(at(m, 2), at(m, 1))),
          form("(\\d{4})~?[hs]([12])", m -> counted("half", 2 * at(m, 1) + at(m, 2))),
          form("([a-z]{3,})", DateFormats::nameAlone));

  private static final Pattern PACKED_DATE = Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)$");
  private static final Pattern ISO_WEEK = Pattern.compile("(\\d{4})(?:-[wW]|W)(\\d\\d?)");
  private static final Pattern STATA_WEEK = Pattern.compile("(\\d{4})w(\\d\\d?)");

  private record Form(Pattern pattern, Function<Matcher, @Nullable Time> reading) {}

  private DateFormats() {}

  private static Form form(String pattern, Function<Matcher, @Nullable Time> reading) {
    return new Form(Pattern.compile(pattern.replace("~", "[-/._ ]")), reading);
  }

  public static @Nullable Time parse(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    Matcher clock = CLOCK.matcher(lower);
    if (lower.indexOf(':') >= 0 && clock.matches()) {
      return withClock(clock);
    }
    Time day = withoutClock(lower);
    return day == null ? week(text) : day;
  }

  private static @Nullable Time withoutClock(String text) {
    for (Form form : FORMS) {
      Matcher parts = form.pattern().matcher(text);
      Time time = parts.matches() ? form.reading().apply(parts) : null;
      if (time != null && !(Double.isNaN(time.value()) && Double.isNaN(time.other()))) {
        return time;
      }
    }
    return null;
  }

  private static @Nullable Time withClock(Matcher clock) {
    Time day =
        clock.group(1) == null
            ? Time.of(Scale.DATE, 0)
            : withoutClock(PACKED_DATE.matcher(clock.group(1)).replaceFirst("$1-$2-$3"));
    if (day == null || day.scale() != Scale.DATE || at(clock, 2) > 24 || at(clock, 3) > 59) {
      return null;
    }
    int hour = at(clock, 2);
    if (clock.group(6) != null) {
      hour = hour % 12 + (clock.group(6).equals("pm") ? 12 : 0);
    }
    int seconds = 3600 * hour + 60 * at(clock, 3) + (clock.group(4) == null ? 0 : at(clock, 4));
    Time local =
        new Time("", Scale.DATE, day.value() + seconds, day.other() + seconds)
            .plus(clock.group(5) == null ? 0 : Double.parseDouble("." + clock.group(5)));
    return clock.group(7) == null ? local : local.zoned(offset(clock.group(7)));
  }

  static double offset(String zone) {
    try {
      return Character.isLetter(zone.charAt(0)) ? 0 : ZoneOffset.of(zone).getTotalSeconds();
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  /** ISO years have 52 or 53 weeks; Stata's always have 52. */
  private static @Nullable Time week(String text) {
    Matcher iso = ISO_WEEK.matcher(text);
    if (iso.matches()) {
      LocalDate first = LocalDate.of(at(iso, 1), 1, 4).with(DayOfWeek.MONDAY);
      return Time.of(first.plusWeeks(at(iso, 2) - 1L));
    }
    Matcher stata = STATA_WEEK.matcher(text);
    return stata.matches() ? counted("week", 52 * at(stata, 1) + at(stata, 2)) : null;
  }

  private static Time dayAndMonth(Matcher parts) {
    double dayFirst = date(year(parts, 4), at(parts, 3), at(parts, 1)).value();
    double monthFirst = date(year(parts, 4), at(parts, 1), at(parts, 3)).value();
    boolean dotted = parts.group(2).equals(".");
    return new Time("", Scale.DATE, dayFirst, dotted ? dayFirst : monthFirst);
  }

  private static Time monthOrSchoolYear(Matcher parts) {
    int year = at(parts, 1);
    int second = at(parts, 2);
    boolean spansYears = second == year + 1 || second == (year + 1) % 100;
    return new Time(
        "", Scale.MONTH, month(year, second).value(), spansYears ? 12.0 * year : Double.NaN);
  }

  private static @Nullable Time nameAlone(Matcher parts) {
    int month = month(parts, 1);
    int weekday = numberOf(parts.group(1), DayOfWeek.values());
    if (month > 0) {
      return counted(MONTH_OF_YEAR, month);
    }
    return weekday > 0 ? counted(DAY_OF_WEEK, weekday) : null;
  }

  public static Time date(int year, int month, int day) {
    boolean exists = month >= 1 && month <= 12 && YearMonth.of(year, month).isValidDay(day);
    return exists ? Time.of(LocalDate.of(year, month, day)) : Time.of(Scale.DATE, Double.NaN);
  }

  public static Time month(int year, int month) {
    return Time.of(Scale.MONTH, month >= 1 && month <= 12 ? 12 * year + month - 1 : Double.NaN);
  }

  private static int month(Matcher parts, int group) {
    return numberOf(parts.group(group), Month.values());
  }

  public static Time quarter(int year, int quarter) {
    boolean exists = quarter >= 1 && quarter <= 4;
    return Time.of(Scale.QUARTER, exists ? 12 * year + 3 * (quarter - 1) : Double.NaN);
  }

  private static Time counted(String label, int count) {
    return Time.of(Scale.NUMBER, count).labelled(label);
  }

  /** The number, from 1, of the English name that starts with at least these three letters. */
  private static int numberOf(String start, Enum<?>[] names) {
    for (int index = 0; index < names.length && start.length() >= 3; index++) {
      if (names[index].name().regionMatches(true, 0, start, 0, start.length())) {
        return index + 1;
      }
    }
    return 0;
  }

  private static int at(Matcher parts, int group) {
    return Integer.parseInt(parts.group(group));
  }

  /** Two digits are a year from 1950 to 2049. */
  private static int year(Matcher parts, int group) {
    int year = at(parts, group);
    return parts.group(group).length() > 2 ? year : year + (year < 50 ? 2000 : 1900);
  }
}
