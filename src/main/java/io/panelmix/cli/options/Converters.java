package io.panelmix.cli.options;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.analysis.EngineChoice;
import io.panelmix.files.Layout;
import io.panelmix.sampler.Guarantee;
import io.panelmix.summary.SummaryOptions.Loss;
import io.panelmix.worker.config.SettingParsers;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Gives picocli the values of flags, in the grammar of {@link SettingParsers}. */
final class Converters {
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
      return parse(text, SettingParsers.choice(words, meanings));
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

  static final class ToMegabytes implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return (int) Math.min(Integer.MAX_VALUE, parse(text, SettingParsers::bytes) >> 20);
    }
  }

  static final class ToDuration implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return parse(text, SettingParsers::duration);
    }
  }

  private static <T> T parse(String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(quoted(text) + " is not " + e.getMessage());
    }
  }
}
