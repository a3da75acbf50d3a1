package io.panelmix.files.text;

import static java.util.stream.Collectors.joining;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.UserText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The recurring parts of what the reader tells the user. */
public final class Messages {
  private static final int LISTED = 8;
  private static final int LONGEST_DETAIL = 160;
  private static final Pattern SHELL_SAFE = Pattern.compile("[\\p{L}\\p{N}_.,:=/+@%-]+");

  private Messages() {}

  public static InvalidInputException fault(int line, String problem) {
    return new ReadException("line " + line + ": " + problem);
  }

  /** A user's text, which {@link ReadAdvice} will not take for a flag. */
  public static String quoted(String text) {
    return ReadAdvice.guarded(UserText.quoted(text));
  }

  /** What a library says of its failure, in one short line. */
  public static String detail(@Nullable String said) {
    String message = Objects.requireNonNullElse(said, "it is damaged or cut short");
    return ReadAdvice.guarded(
        UserText.printable(
            UserText.shortened(
                message.replaceAll("\\s+", " ").replaceFirst("\\.$", ""), LONGEST_DETAIL)));
  }

  /** The first few of some texts, each in quotes. */
  public static String some(Collection<String> texts) {
    String first = texts.stream().limit(LISTED).map(Messages::quoted).collect(joining(", "));
    return texts.size() > LISTED ? first + " and " + (texts.size() - LISTED) + " more" : first;
  }

  /** A flag with its value, ready to be pasted into a shell. */
  public static String flag(String name, String text) {
    String shown = UserText.printable(text);
    String value =
        SHELL_SAFE.matcher(shown).matches() ? shown : "'" + shown.replace("'", "'\\''") + "'";
    return name + " " + ReadAdvice.guarded(value);
  }

  /** A flag whose value is a list. */
  public static String flag(String name, Collection<String> values) {
    return flag(name, values.stream().map(text -> text.replace(",", "\\,")).collect(joining(",")));
  }

  /** As in "1 row" and "2 rows". */
  public static String counted(long count, String thing) {
    return count + " " + thing + (count == 1 ? "" : "s");
  }

  public static String number(double value) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(12))
        .stripTrailingZeros()
        .toPlainString();
  }
}
