package io.panelmix.files.table;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.LogNames;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.text.TextRow;
import io.panelmix.files.time.TimeHeader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells titles, the header and data apart at the top of a table. The main sign is that states recur
 * from row to row and the names of columns do not.
 */
final class HeaderFinder {
  private static final int SEARCHED_ROWS = 40;
  private static final Pattern NUMBERED = Pattern.compile("(\\D+)\\d+");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{N}]+");

  private final List<TextRow> rows;
  private final ReadHints hints;
  private final List<String> notes;
  private final int width;
  private final Map<String, TextRow> firstRowWith = new HashMap<>();
  private final Set<String> recurring = new HashSet<>();

  /** How many rows to pass over, and whether the next one names the columns. */
  record Top(int titles, boolean hasHeader) {}

  HeaderFinder(List<TextRow> rows, ReadHints hints, List<String> notes) {
    this.rows = rows;
    this.hints = hints;
    this.notes = notes;
    width = rows.stream().mapToInt(TextRow::extent).max().orElse(0);
    for (TextRow row : rows) {
      parts(row).forEach(part -> note(part, row));
    }
  }

  private void note(String part, TextRow row) {
    TextRow first = firstRowWith.computeIfAbsent(part, unseen -> row);
    // Files that were joined repeat their header, which must not make it look like data.
    if (first.line() != row.line()
        && !recurring.contains(part)
        && !(ColumnNames.isKnown(first.cell(0)) && first.cells().equals(row.cells()))) {
      recurring.add(part);
    }
  }

  /** The cells; or their words, where the table is so narrow that a cell may be a series. */
  private Stream<String> parts(TextRow row) {
    Stream<String> cells = row.cells().stream();
    return (width <= 2 ? cells.flatMap(BETWEEN_WORDS::splitAsStream) : cells)
        .filter(part -> !part.isEmpty());
  }

  /** If the table must have a header, it is at the latest the first row below the titles. */
  Top find(boolean needsHeader) {
    if (hints.header() != null) {
      return new Top(0, hints.header());
    }
    int best = -1;
    for (int index = 0; index < Math.min(rows.size(), SEARCHED_ROWS); index++) {
      if (namesColumns(index)
          && (best < 0 || weight(index) > weight(best))
          && hasNoDataAbove(index)) {
        best = index;
      }
    }
    if (best >= 0) {
      return new Top(best, true);
    }
    int titles = 0;
    while (titles + 1 < rows.size() && isTitle(titles)) {
      titles++;
    }
    return new Top(titles, needsHeader || (titles + 1 < rows.size() && isUnfamiliarHeader(titles)));
  }

  /** Whether the row has a known name or a run of times, and little that data rows have. */
  private boolean namesColumns(int index) {
    TextRow row = rows.get(index);
    List<String> words = row.filled().stream().filter(cell -> !Cells.isNumber(cell)).toList();
    if (startsLikeItsNeighbour(index) || (row.filled().size() < 2 && width > 1)) {
      return false;
    }
    List<String> unique = words.stream().filter(word -> !recurring.contains(word)).toList();
    if (unique.stream().anyMatch("id"::equalsIgnoreCase)) {
      return true;
    }
    if (2 * unique.size() <= words.size() && !words.isEmpty()) {
      return false;
    }
    TimeHeader times = TimeHeader.largest(row.cells(), hints.timeParser());
    boolean blankCorner = row.cell(0).isEmpty() && !neighbour(index).cell(0).isEmpty();
    return unique.stream().anyMatch(this::isFamiliar)
        || (times.size() >= 2
            && times.isDistinct()
            && (times.isBare()
                ? blankCorner && index == 0 && times.size() == width - 1
                : unique.size() == words.size()));
  }

  private boolean isFamiliar(String word) {
    boolean namedByUser =
        hints.roles().values().stream()
                .anyMatch(
                    given -> given.equals(word) || List.of(given.split(",", -1)).contains(word))
            || hints.columns().contains(word)
            || hints.covariates().stream().anyMatch(word::equalsIgnoreCase);
    return ColumnNames.isKnown(word)
        || LogNames.isEvent(word)
        || LogNames.isPath(word)
        || LogNames.spaced(word).endsWith(" path")
        || (namedByUser && !word.equals(ReadHints.NO_COLUMN) && !Cells.isNumber(word));
  }

  /** Of two stacked headers, the fuller and then the more familiar one names the columns. */
  private long weight(int index) {
    TextRow row = rows.get(index);
    return ((long) row.filled().size() << 32)
        + row.filled().stream().filter(this::isFamiliar).count()
        + TimeHeader.largest(row.cells(), hints.timeParser()).size();
  }

  /** Whether nothing above the row could be a row of data. */
  private boolean hasNoDataAbove(int index) {
    int cells = rows.get(index).filled().size();
    return IntStream.range(0, index)
        .allMatch(
            above ->
                isComment(rows.get(above))
                    || !recurs(rows.get(above))
                    || (rows.get(above).filled().size() < cells && !startsLikeItsNeighbour(above)));
  }

  private boolean isTitle(int index) {
    TextRow row = rows.get(index);
    boolean alone = row.filled().size() == 1 && width > 1 && !startsLikeItsNeighbour(index);
    boolean prose = row.filled().get(0).contains(" ") || neighbour(index).line() > row.line() + 1;
    return isComment(row)
        || (alone && !recurs(row) && (prose || labelsIds(index) || isUnfamiliarHeader(index + 1)));
  }

  static boolean isComment(TextRow row) {
    String first = row.cell(0);
    return first.startsWith("#")
        && (first.startsWith("# ") || first.startsWith("##") || first.equals("#"));
  }

  private boolean isUnfamiliarHeader(int index) {
    TextRow row = rows.get(index);
    List<String> names = row.filled();
    if (startsLikeItsNeighbour(index)
        || row.extent() < width - 1
        || names.stream().anyMatch(MissingValues::isUsual)
        || Set.copyOf(names).size() < names.size()) {
      return false;
    }
    boolean numbersColumns = numbersColumns(row);
    if (!numbersColumns && recurs(row)) {
      return false;
    }
    long unique = names.stream().filter(name -> !recurring.contains(name)).count();
    boolean othersRecur = rows.stream().skip(index + 1L).anyMatch(this::recurs);
    if (numbersColumns ? unique < 2 && !labelsIds(index) : !othersRecur) {
      throw row.fault(
          "this row could be the names of the columns or a series. Give --header or --no-header.");
    }
    notes.add("line " + row.line() + " was taken for the header; if it is data, give --no-header.");
    return true;
  }

  /** Whether the cells after the first count upwards by one, as numbered columns do. */
  private boolean numbersColumns(TextRow row) {
    return row.extent() >= Math.max(3, width - 1)
        && IntStream.range(2, row.extent())
            .allMatch(at -> Cells.number(row.cell(at)) == Cells.number(row.cell(at - 1)) + 1);
  }

  /** Whether the first cell is a plain word above ids that are numbered. */
  private boolean labelsIds(int index) {
    return rows.get(index).cell(0).chars().noneMatch(Character::isDigit)
        && neighbour(index).cell(0).chars().anyMatch(Character::isDigit);
  }

  private boolean recurs(TextRow row) {
    return parts(row).anyMatch(recurring::contains);
  }

  /** As p01 does above p02. */
  private boolean startsLikeItsNeighbour(int index) {
    Matcher own = NUMBERED.matcher(rows.get(index).cell(0));
    Matcher other = NUMBERED.matcher(neighbour(index).cell(0));
    return rows.size() > 1
        && own.matches()
        && other.matches()
        && own.group(1).equals(other.group(1));
  }

  private TextRow neighbour(int index) {
    return rows.get(index + 1 < rows.size() ? index + 1 : Math.max(0, index - 1));
  }
}
