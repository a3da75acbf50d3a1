package io.panelmix.files.text;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** The spellings that make no difference to what a cell says. */
public final class Cells {
  private static final Pattern COLOUR_CODE = Pattern.compile("\\e\\[[0-9;]*m");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,30}([.,]\\d{0,30})?|[.,]\\d{1,30})([eE][-+]?\\d{1,2})?");
  private static final Pattern WHOLE_AS_REAL =
      Pattern.compile("-?(\\d+(\\.0+|,00?)|\\d([.,]\\d+)?[eE][-+]\\d+)");

  private Cells() {}

  /** Whether {@link #clean} would leave the text alone; true of nearly every cell. */
  public static boolean isPlain(String text) {
    int last = text.length() - 1;
    for (int index = 0; index <= last; index++) {
      char letter = text.charAt(index);
      boolean atEdge = index == 0 || index == last;
      if (letter < ' ' || letter > '~' || (atEdge && (letter == ' ' || letter == '\''))) {
        return false;
      }
    }
    return true;
  }

  /** The same as {@link #clean}, but quick for the usual cell. */
  public static String tidy(String raw) {
    return isPlain(raw) ? raw : clean(raw);
  }

  /** A number that a file holds in binary, without the zeros of a whole one. */
  public static String of(double number) {
    return isWhole(number) && Math.abs(number) < 1e18
        ? Long.toString((long) number)
        : Double.toString(number);
  }

  /** Drops padding, colour codes and single quotes, and composes accents. */
  public static String clean(String raw) {
    String text = COLOUR_CODE.matcher(raw).replaceAll("");
    int start = 0;
    int end = text.length();
    while (start < end && isPadding(text.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(text.charAt(end - 1))) {
      end--;
    }
    if (end - start >= 2 && text.charAt(start) == '\'' && text.charAt(end - 1) == '\'') {
      start++;
      end--;
    }
    return Normalizer.normalize(text.substring(start, end), Normalizer.Form.NFC);
  }

  private static boolean isPadding(char letter) {
    return letter == 0
        || letter == 0x1a
        || letter == '\u200b'
        || letter == '\ufeff'
        || Character.isWhitespace(letter)
        || Character.isSpaceChar(letter);
  }

  /** Writes 1.0 and 1e+00 as 1, since a column of codes turns real once it has a gap. */
  public static String canonical(String text) {
    double value = WHOLE_AS_REAL.matcher(text).matches() ? number(text) : Double.NaN;
    return isWhole(value) && Math.abs(value) < 1e15 ? Long.toString((long) value) : text;
  }

  /** The value of a number written with a decimal point or comma, or NaN. */
  public static double number(String text) {
    return isNumber(text) ? Double.parseDouble(text.replace(',', '.')) + 0.0 : Double.NaN;
  }

  public static boolean isNumber(String text) {
    return !text.isEmpty() && text.charAt(0) <= '9' && NUMBER.matcher(text).matches();
  }

  public static boolean isWhole(double value) {
    return value == Math.rint(value);
  }

  /** Full-width letters and digits as plain ones, in lower case. */
  public static String folded(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }
}
