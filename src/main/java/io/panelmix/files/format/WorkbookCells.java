package io.panelmix.files.format;

import io.panelmix.files.text.Cells;
import io.panelmix.files.time.Time;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** The text of a workbook's cells. A date is a count of days that only its format gives away. */
final class WorkbookCells {
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|am/pm|a/p|general");
  private static final long MILLISECONDS_A_DAY = 1000L * Time.DAY;
  private static final int LAST_DAY = 2_958_465;

  /** Under a format without a date, so many days are a clock that has passed midnight. */
  private static final int MOST_CLOCK_DAYS = 1000;

  private enum Kind {
    NUMBER,
    DATE,
    CLOCK,
    ELAPSED
  }

  private final LocalDate dayZero;
  private final Map<Integer, Kind> kinds = new HashMap<>();

  WorkbookCells(boolean datesFrom1904) {
    dayZero = datesFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
  }

  String text(@Nullable Cell cell) {
    Object value = cell == null ? null : cell.getValue();
    if (cell == null || value == null) {
      return "";
    }
    if (!(value instanceof BigDecimal decimal)) {
      return value instanceof Boolean truth
          ? truth.toString().toUpperCase(Locale.ROOT)
          : Cells.tidy(value.toString());
    }
    double number = decimal.doubleValue();
    Integer format = cell.getDataFormatId();
    Kind kind =
        format == null || number < 0 || number > LAST_DAY
            ? Kind.NUMBER
            : kinds.computeIfAbsent(format, id -> kindOf(id, cell.getDataFormatString()));
    if (kind == Kind.NUMBER) {
      return decimal.scale() == 0 ? decimal.toString() : Cells.of(number);
    }
    long milliseconds = Math.round(number * MILLISECONDS_A_DAY);
    if (kind == Kind.ELAPSED) {
      return milliseconds / 3_600_000 + clock(milliseconds).substring(2);
    }
    if (milliseconds < MILLISECONDS_A_DAY) {
      return clock(milliseconds);
    }
    LocalDate date =
        (kind == Kind.CLOCK && number < MOST_CLOCK_DAYS ? LocalDate.EPOCH : dayZero)
            .plusDays(milliseconds / MILLISECONDS_A_DAY);
    return milliseconds % MILLISECONDS_A_DAY == 0
        ? date.toString()
        : date + " " + clock(milliseconds);
  }

  private static String clock(long milliseconds) {
    return DateTimeFormatter.ISO_LOCAL_TIME.format(
        LocalTime.ofNanoOfDay(milliseconds % MILLISECONDS_A_DAY * 1_000_000));
  }

  /** The numbers are those of the built-in formats, in ECMA-376 part 1, 18.8.30. */
  private static Kind kindOf(int id, @Nullable String pattern) {
    if (pattern == null) {
      if ((id >= 18 && id <= 21) || id == 32 || id == 33 || (id >= 45 && id <= 47)) {
        return id == 46 ? Kind.ELAPSED : Kind.CLOCK;
      }
      return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
          ? Kind.DATE
          : Kind.NUMBER;
    }
    String letters = LITERALS.matcher(pattern.toLowerCase(Locale.ROOT)).replaceAll("");
    if (letters.contains("[")) {
      return Kind.ELAPSED;
    }
    if (letters.contains("y") || letters.contains("d")) {
      return Kind.DATE;
    }
    if (letters.contains("h") || letters.contains("s")) {
      return Kind.CLOCK;
    }
    return letters.contains("m") ? Kind.DATE : Kind.NUMBER;
  }
}
