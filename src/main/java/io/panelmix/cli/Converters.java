package io.panelmix.cli;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.analysis.EngineChoice;
import io.panelmix.files.Layout;
import io.panelmix.sampler.Guarantee;
import io.panelmix.summary.SummaryOptions.Loss;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of flags. */
final class Converters {
  private static final Pattern QUANTITY = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?([a-z]*)");

  private Converters() {}

  /** One of a few words, which are also what shell completion offers. */
  abstract static class Choice<T> implements ITypeConverter<T>, Iterable<String> {
    private final List<String> words;
    private final List<T> meanings;

    Choice(List<String> words, List<T> meanings) {
      this.words = words;
      this.meanings = meanings;
    }

    @Override
    public T convert(String text) {
      int index = words.indexOf(text.toLowerCase(Locale.ROOT));
      if (index < 0) {
        throw new TypeConversionException(
            quoted(text) + " is not one of " + String.join(", ", words));
      }
      return meanings.get(index);
    }

    @Override
    public Iterator<String> iterator() {
      return words.iterator();
    }
  }

  static final class ToEngine extends Choice<EngineChoice> {
    private static final List<EngineChoice> ALL = List.of(EngineChoice.values());

    ToEngine() {
      super(ALL.stream().map(EngineChoice::label).toList(), ALL);
    }
  }

  static final class ToGuarantee extends Choice<Guarantee> {
    ToGuarantee() {
      super(List.of("perfect", "coalesced"), List.of(Guarantee.PERFECT, Guarantee.COALESCED));
    }
  }

  static final class ToLoss extends Choice<Loss> {
    ToLoss() {
      super(List.of("vi", "binder"), List.of(Loss.VARIATION_OF_INFORMATION, Loss.BINDER));
    }
  }

  static final class ToLayout extends Choice<Layout> {
    private static final List<Layout> ALL = List.of(Layout.values());

    ToLayout() {
      super(ALL.stream().map(Layout::label).toList(), ALL);
    }
  }

  static final class ToInclusive extends Choice<Boolean> {
    ToInclusive() {
      super(List.of("inclusive", "exclusive"), List.of(true, false));
    }
  }

  static final class ToSeparator implements ITypeConverter<Character> {
    private static final Map<String, String> NAMES =
        Map.of("tab", "\t", "\\t", "\t", "space", " ", "comma", ",", "semicolon", ";");

    @Override
    public Character convert(String text) {
      String separator = NAMES.getOrDefault(text, text);
      if (separator.length() != 1) {
        throw new TypeConversionException(quoted(text) + " is not one character, tab or space");
      }
      return separator.charAt(0);
    }
  }

  static final class ToCharset implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String text) {
      try {
        return Charset.forName(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(quoted(text) + " is not an encoding that Java knows");
      }
    }
  }

  /** A size such as {@code 512m} or {@code 8g}; a bare number is MiB. */
  static final class ToMegabytes implements ITypeConverter<Integer> {
    private static final Map<String, Integer> UNITS =
        Map.of("", 1, "m", 1, "mb", 1, "mib", 1, "g", 1024, "gb", 1024, "gib", 1024);

    @Override
    public Integer convert(String text) {
      return (int) quantity(text, UNITS, "a size such as 512m or 8g");
    }
  }

  /** A time such as {@code 90s} or {@code 10m}; a bare number is seconds. */
  static final class ToDuration implements ITypeConverter<Duration> {
    private static final Map<String, Integer> MILLISECONDS =
        Map.of("ms", 1, "", 1000, "s", 1000, "m", 60_000, "min", 60_000, "h", 3_600_000);

    @Override
    public Duration convert(String text) {
      return Duration.ofMillis(
          Math.round(quantity(text, MILLISECONDS, "a time such as 90s, 10m or 2h")));
    }
  }

  private static double quantity(String text, Map<String, Integer> units, String expected) {
    Matcher parts = QUANTITY.matcher(text.toLowerCase(Locale.ROOT));
    Integer unit = parts.matches() ? units.get(parts.group(2)) : null;
    if (unit == null) {
      throw new TypeConversionException(quoted(text) + " is not " + expected);
    }
    return Double.parseDouble(parts.group(1)) * unit;
  }
}
