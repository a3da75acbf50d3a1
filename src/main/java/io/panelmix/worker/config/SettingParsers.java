package io.panelmix.worker.config;

import static java.util.Objects.requireNonNull;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The one grammar of flags and settings, which docs/cli.md describes. A refusal is an {@link
 * IllegalArgumentException} whose message is what was expected.
 */
public final class SettingParsers {
  private static final Pattern QUANTITY = Pattern.compile("(\\d{1,10}(?:\\.\\d{1,9})?) ?([a-z]*)");
  private static final Map<String, Integer> BYTES =
      Map.of("k", 1 << 10, "m", 1 << 20, "", 1 << 20, "g", 1 << 30);
  private static final Map<String, Integer> MILLISECONDS =
      Map.of("ms", 1, "s", 1000, "", 1000, "m", 60_000, "min", 60_000, "h", 3_600_000);
  private static final Duration LONGEST = Duration.ofDays(20);

  private SettingParsers() {}

  static String text(String text) {
    return text;
  }

  public static String topic(String text) {
    expect(text.matches("[\\w.-]{1,249}"), "letters, digits, '.', '_' and '-'");
    return text;
  }

  public static List<String> headerNames(String text) {
    List<String> names = List.of(text.split("\\s*,\\s*", -1));
    expect(
        names.stream().allMatch(name -> name.matches("[^*]+\\*?|\\*")),
        "names with commas between them, each of which may end in *");
    return names;
  }

  static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException("a path", e);
    }
  }

  static boolean truth(String text) {
    return Boolean.parseBoolean(word("true", "false").apply(text));
  }

  /** One of some words, in any case, as the meaning at the same position. */
  public static <T> Function<String, T> choice(List<String> words, List<T> meanings) {
    return text -> {
      int index = words.indexOf(text.toLowerCase(Locale.ROOT));
      expect(index >= 0, "one of " + String.join(", ", words));
      return meanings.get(index);
    };
  }

  static Function<String, String> word(String... words) {
    return choice(List.of(words), List.of(words));
  }

  public static Function<String, Integer> whole(int least, int most) {
    return text -> {
      long value = text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
      expect(value >= least && value <= most, "a whole number from " + least + " to " + most);
      return (int) value;
    };
  }

  public static Function<String, Long> size(String least, String most) {
    return text -> {
      long bytes = bytes(text);
      expect(bytes >= bytes(least) && bytes <= bytes(most), "from " + least + " to " + most);
      return bytes;
    };
  }

  /** A time that a worker can wait for. */
  static Duration timeout(String text) {
    Duration time = duration(text);
    expect(
        !time.isZero() && time.compareTo(LONGEST) <= 0, "from 1ms to " + LONGEST.toHours() + "h");
    return time;
  }

  /** A time such as {@code 90s} or {@code 1.5h}; a bare number is seconds. */
  public static Duration duration(String text) {
    return Duration.ofMillis(
        Math.round(quantity(text, MILLISECONDS, "a time such as 500ms, 90s, 10m or 2h")));
  }

  /** A size such as {@code 512m} or {@code 1.5GiB}; a bare number is MiB. */
  public static long bytes(String text) {
    return (long)
        quantity(
            text.replaceFirst("(?i)(?<=[kmg])i?b$", ""), BYTES, "a size such as 64k, 512m or 1.5g");
  }

  private static double quantity(String text, Map<String, Integer> units, String expected) {
    Matcher quantity = QUANTITY.matcher(text.toLowerCase(Locale.ROOT));
    expect(quantity.matches() && units.containsKey(quantity.group(2)), expected);
    return Double.parseDouble(quantity.group(1)) * requireNonNull(units.get(quantity.group(2)));
  }

  private static void expect(boolean holds, String expected) {
    if (!holds) {
      throw new IllegalArgumentException(expected);
    }
  }
}
