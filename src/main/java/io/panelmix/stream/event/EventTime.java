package io.panelmix.stream.event;

import io.panelmix.files.text.Cells;
import io.panelmix.files.time.DateFormats;
import io.panelmix.files.time.Time;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.UserText;
import java.time.Instant;
import java.util.regex.Pattern;

/**
 * Reads the time of an event: epoch milliseconds, or ISO 8601, which is in UTC unless it has an
 * offset.
 */
final class EventTime {
  private static final long YEAR_1 = Instant.parse("0001-01-01T00:00:00Z").toEpochMilli();
  private static final Pattern YEAR_FIRST = Pattern.compile("\\d{4}-.{5,35}");
  private static final Pattern BASIC =
      Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)");

  private EventTime() {}

  /** In milliseconds since 1970. */
  static long of(Object value) {
    double millis;
    if (value instanceof Number number) {
      millis = number.doubleValue();
    } else if (value instanceof Instant instant) {
      millis = (double) instant.toEpochMilli();
    } else {
      millis = parse(value.toString().strip());
    }
    if (!(millis >= YEAR_1)) {
      throw new InvalidInputException(
          "the time "
              + UserText.quoted(value.toString())
              + " is neither epoch milliseconds nor ISO 8601, as in 2031-05-17T09:30:00Z");
    }
    return (long) Math.floor(millis);
  }

  private static double parse(String text) {
    if (Cells.isNumber(text)) {
      return Cells.number(text);
    }
    String extended =
        text.indexOf('T') == 8 ? BASIC.matcher(text).replaceFirst("$1-$2-$3T$4:$5:$6") : text;
    Time time = YEAR_FIRST.matcher(extended).matches() ? DateFormats.parse(extended) : null;
    boolean dated =
        time != null && (time.scale() == Time.Scale.DATE || time.scale() == Time.Scale.ZONED);
    // The second reading is in UTC. A double holds it to the microsecond.
    return time != null && dated ? Math.rint(time.other() * 1e6) / 1000 : Double.NaN;
  }
}
