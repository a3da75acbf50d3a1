package io.panelmix.files.time;

import org.jspecify.annotations.Nullable;

/** Reads {@code 2024-03-04T09:14:06.5Z} without patterns, since a log has millions of them. */
final class IsoTimestamps {
  private static final String SHAPE = "0000-00-00T00:00:00";
  private static final int MOST_DECIMALS = 9;

  private IsoTimestamps() {}

  /** What {@link DateFormats} would give, or null to leave the text to it. */
  static @Nullable Time parse(String text) {
    if (!hasShape(text) || digits(text, 11, 13) > 23 || digits(text, 14, 16) > 59) {
      return null;
    }
    int end = SHAPE.length();
    double fraction = 0;
    if (text.startsWith(".", end)) {
      int start = ++end;
      while (end < text.length() && end - start < MOST_DECIMALS && isDigit(text.charAt(end))) {
        end++;
      }
      fraction = digits(text, start, end) / Math.pow(10, end - start);
    }
    double day =
        DateFormats.date(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10)).value();
    int seconds = 3600 * digits(text, 11, 13) + 60 * digits(text, 14, 16) + digits(text, 17, 19);
    Time local = Time.of(Time.Scale.DATE, day + seconds).plus(fraction);
    String zone = text.substring(end);
    boolean zoned = zone.equals("Z") || (zone.length() == 6 && "+-".indexOf(zone.charAt(0)) >= 0);
    Time time = zoned ? local.zoned(DateFormats.offset(zone)) : local;
    return (zoned || zone.isEmpty()) && !Double.isNaN(time.other()) ? time : null;
  }

  private static boolean hasShape(String text) {
    if (text.length() < SHAPE.length()) {
      return false;
    }
    for (int at = 0; at < SHAPE.length(); at++) {
      char wanted = SHAPE.charAt(at);
      char found = text.charAt(at);
      if (wanted == '0' ? !isDigit(found) : found != wanted && !(wanted == 'T' && found == ' ')) {
        return false;
      }
    }
    return true;
  }

  private static boolean isDigit(char letter) {
    return letter >= '0' && letter <= '9';
  }

  private static int digits(String text, int start, int end) {
    return start == end ? 0 : Integer.parseInt(text, start, end, 10);
  }
}
