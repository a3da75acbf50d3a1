package io.panelmix.files.format;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.MissingValues;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The comments that start with a percent sign at the top of a file, and any legend among them. */
final class PercentPreamble {
  private static final Pattern COMMENT = Pattern.compile("%+(\\s.*|[,;]*|\\p{L}+ .*|[-=%]{3,}.*)");
  private static final Pattern BETWEEN_CELLS = Pattern.compile("[\\s,;|]+");
  private static final int MOST_LEGEND_LINES = 100;

  private PercentPreamble() {}

  /** The number of lines, which is 0 if there is no preamble. */
  static int length(String sample) {
    if (!sample.stripLeading().startsWith("%")) {
      return 0;
    }
    List<String> lines = sample.lines().map(String::strip).toList();
    int end = 0;
    for (int at = 0; at < lines.size() && at <= end + MOST_LEGEND_LINES; at++) {
      String line = lines.get(at);
      if (COMMENT.matcher(line).matches()) {
        end = at + 1;
      } else if (!cells(line).isEmpty()
          && (end == 0 || cells(line).stream().allMatch(Cells::isNumber))) {
        break;
      }
    }
    List<String> rest =
        lines.subList(end, lines.size()).stream().filter(line -> !cells(line).isEmpty()).toList();
    boolean coded =
        rest.stream()
            .limit(MOST_LEGEND_LINES)
            .flatMap(line -> cells(line).stream())
            .allMatch(cell -> Cells.isNumber(cell) || MissingValues.isUsual(cell));
    if (!coded) {
      // Only codes have a legend, so words below the first comments are data.
      end =
          (int)
              lines.stream()
                  .takeWhile(line -> cells(line).isEmpty() || COMMENT.matcher(line).matches())
                  .count();
    }
    if (end == 0 || end == lines.size() || isData(lines, end)) {
      return 0;
    }
    return namesColumns(lines.get(end - 1), lines.get(end)) ? end - 1 : end;
  }

  /** TraMineR writes a percent sign where a series has not begun. */
  private static boolean isData(List<String> lines, int end) {
    Set<String> below =
        lines.stream().skip(end).flatMap(line -> cells(line).stream()).collect(Collectors.toSet());
    List<String> words =
        lines.stream()
            .limit(end)
            .flatMap(line -> cells(line).stream())
            .filter(cell -> !MissingValues.isUsual(cell))
            .toList();
    return 2 * words.stream().filter(below::contains).count() > words.size();
  }

  /** As {@code % id,t1,t2} does. */
  private static boolean namesColumns(String comment, String next) {
    return Stream.of(",", ";", "\t")
        .anyMatch(
            separator ->
                comment.contains(separator)
                    && !comment.endsWith(separator)
                    && !comment.contains(separator + " ")
                    && comment.split(separator, -1).length == next.split(separator, -1).length);
  }

  private static List<String> cells(String line) {
    return BETWEEN_CELLS.splitAsStream(line).filter(cell -> !cell.isEmpty()).toList();
  }
}
