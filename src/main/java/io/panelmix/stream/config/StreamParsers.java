package io.panelmix.stream.config;

import io.panelmix.files.text.Cells;
import io.panelmix.files.time.TimeStep;
import io.panelmix.stream.series.CalendarStep;
import io.panelmix.stream.series.Window;
import io.panelmix.worker.config.SettingParsers;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the stream adds to the grammar of {@link SettingParsers}. */
final class StreamParsers {
  private static final Pattern DAYS = Pattern.compile("(?i)(\\d{1,6}(?:\\.\\d{1,9})?) ?([dw])");
  private static final Duration LONGEST = Duration.ofDays(365_000);

  private StreamParsers() {}

  static List<String> names(String text) {
    return Stream.of(text.split("(?<!\\\\),", -1))
        .map(name -> StreamSettings.stateName(name.replace("\\,", ",")))
        .toList();
  }

  static Function<String, Double> number(int most) {
    return text -> {
      double number = Cells.number(text);
      if (number >= 0 && number <= most) {
        return number;
      }
      throw new IllegalArgumentException("a number from 0 to " + most);
    };
  }

  static Optional<CalendarStep> step(String text) {
    try {
      return text.matches("(?i)event|row")
          ? Optional.empty()
          : Optional.of(new CalendarStep(TimeStep.parse(text)));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "event, or a length such as 30s, 5min, 1h, 1d, 1w or 1mo", e);
    }
  }

  static Window window(String text) {
    return Cells.isNumber(text)
        ? Window.ofSteps(SettingParsers.whole(2, Window.MOST_STEPS).apply(text))
        : Window.ofTime(positive(text));
  }

  static Duration positive(String text) {
    Duration time = span(text);
    if (time.isZero()) {
      throw new IllegalArgumentException("longer than 0");
    }
    return time;
  }

  /** A time as other settings spell it, or in days or weeks. */
  static Duration span(String text) {
    Matcher days = DAYS.matcher(text);
    Duration time;
    try {
      time =
          days.matches()
              ? SettingParsers.duration(days.group(1) + "h")
                  .multipliedBy(days.group(2).equalsIgnoreCase("d") ? 24 : 7 * 24)
              : SettingParsers.duration(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("a time such as 90s, 10m, 2h, 30d or 4w", e);
    }
    if (time.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException("at most " + LONGEST.toDays() + "d");
    }
    return time;
  }
}
