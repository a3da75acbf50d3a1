package io.panelmix.files.layout;

import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.table.ReadHints;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ListCell;
import io.panelmix.files.text.LogNames;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.text.TextRow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Splits a series that is kept in one cell, such as TraMineR's {@code a-a-b} or {@code
 * (a,2)-(b,1)}.
 */
final class JoinedStates {
  private static final List<String> CLEAR_SEPARATORS =
      List.of("-->", "->", "=>", "\u2192", ">>", ">", ",", ";", "|", " - ");
  private static final Pattern ARROW = Pattern.compile("\\s>+\\s|[-=]>|\u2192|\\p{L}>\\p{L}");
  private static final Pattern SPELL =
      Pattern.compile("\\G\\(([^()]+), ?(\\d{1,6})\\)\\s*[-,;>]*\\s*");
  private static final int MOST_STEPS = 10_000_000;

  private final String separator;
  private final Pattern splitter;
  private final List<String> declared;

  private JoinedStates(String separator, boolean afterLengths, ReadHints hints) {
    this.separator = separator;
    String pattern = separator.equals(" ") ? "\\s+" : Pattern.quote(separator);
    splitter = Pattern.compile((afterLengths ? "(?<=" + RunLengths.LENGTH + ")" : "") + pattern);
    declared = afterLengths ? List.of() : hints.states();
  }

  /** A splitter for the column, if its cells are whole series. */
  static Optional<JoinedStates> of(Table table, int column) {
    ReadHints hints = table.hints();
    List<String> cells = table.values(column).stream().filter(cell -> !cell.isEmpty()).toList();
    if (cells.stream().anyMatch(ListCell::isList)) {
      return Optional.of(new JoinedStates(ListCell.MARK, false, hints));
    }
    String given = hints.sequenceSeparator();
    // Where every run ends in its length, a dash or a space elsewhere is part of a name.
    Optional<String> afterLengths =
        Stream.of("-", " ")
            .filter(
                text ->
                    (given == null || given.equals(text))
                        && hints.runLengths() == null
                        && endInLengths(cells, text))
            .findFirst();
    if (afterLengths.isPresent()) {
      return Optional.of(new JoinedStates(afterLengths.get(), true, hints));
    }
    if (given != null) {
      return Optional.of(new JoinedStates(given, false, hints));
    }
    Optional<JoinedStates> found =
        separatorOf(table, column, cells).map(text -> new JoinedStates(text, false, hints));
    if (hints.states().isEmpty()) {
      found.ifPresent(splitter -> splitter.refuseSplitNames(table, column));
    }
    return found;
  }

  private static boolean hasRunLengths(Table table) {
    return Boolean.TRUE.equals(table.hints().runLengths());
  }

  static boolean hasArrow(String cell) {
    return ARROW.matcher(cell).find();
  }

  static boolean endInLengths(List<String> cells, String separator) {
    Predicate<String> ends = Pattern.compile(RunLengths.LENGTH + "$").asPredicate();
    return cells.stream().allMatch(ends.or(MissingValues::isUsual))
        && cells.stream()
            .anyMatch(Pattern.compile(RunLengths.LENGTH + separator + "[^>]").asPredicate())
        && cells.stream().noneMatch(cell -> CLEAR_SEPARATORS.stream().anyMatch(cell::contains));
  }

  private static Optional<String> separatorOf(Table table, int column, List<String> cells) {
    Predicate<String> common =
        text -> 2 * cells.stream().filter(cell -> cell.contains(text)).count() > cells.size();
    // Most journeys may have a single step, so one arrow is enough.
    List<String> arrowed = cells.stream().filter(JoinedStates::hasArrow).toList();
    Predicate<String> arrow =
        text -> !arrowed.isEmpty() && arrowed.stream().allMatch(cell -> cell.contains(text));
    Optional<String> clear =
        CLEAR_SEPARATORS.stream()
            .filter(common)
            .findFirst()
            .or(() -> CLEAR_SEPARATORS.stream().filter(arrow).findFirst());
    if (clear.isPresent()) {
      return clear;
    }
    List<String> others =
        Stream.of("-", " ", "/")
            .filter(common)
            .filter(text -> !(text.equals("/") && hasRunLengths(table)))
            .toList();
    if (others.isEmpty() && LogNames.isPath(table.name(column))) {
      others =
          Stream.of("-", " ", ",", ";", "|")
              .filter(text -> cells.stream().anyMatch(cell -> cell.contains(text)))
              .toList();
    }
    if (others.size() > 1) {
      throw table.fault(
          "cannot tell what separates the states in %s. Give --sequence-separator."
              .formatted(table.describe(column)));
    }
    boolean letters =
        ColumnNames.isSequence(table.name(column))
            && cells.stream().allMatch(cell -> cell.matches("[\\p{Lu}\\d*.]+|[acgtun]+"));
    return others.isEmpty() && letters ? Optional.of("") : others.stream().findFirst();
  }

  /** In {@code work-out-of-work}, the word {@code of} is never last and has one successor. */
  private void refuseSplitNames(Table table, int column) {
    Map<String, List<String>> successors = new HashMap<>();
    Map<String, TextRow> firstRows = new LinkedHashMap<>();
    for (TextRow row : table.head()) {
      List<String> parts = split(row, column);
      for (int at = 0; at < parts.size(); at++) {
        firstRows.putIfAbsent(parts.get(at), row);
        successors
            .computeIfAbsent(parts.get(at), part -> new ArrayList<>())
            .add(at + 1 < parts.size() ? parts.get(at + 1) : "");
      }
    }
    boolean insideNames = separator.length() == 1 && "- /".contains(separator);
    firstRows.forEach(
        (part, row) -> {
          List<String> next = Objects.requireNonNull(successors.get(part));
          boolean bound = next.size() > 1 && Set.copyOf(next).size() == 1 && !next.get(0).isEmpty();
          if (insideNames
              && bound
              && part.length() > 1
              && !(hasRunLengths(table) && part.matches(".+" + RunLengths.LENGTH))
              && !Cells.isNumber(part)
              && !MissingValues.isUsual(part)) {
            throw row.fault(
                "%s could be one state or two. List the states with --states."
                    .formatted(quoted(part + separator + next.get(0))));
          }
        });
  }

  List<String> split(TextRow row, int column) {
    String cell = row.cell(column);
    if (ListCell.isList(separator)) {
      return ListCell.items(cell);
    }
    if (cell.startsWith("[") && cell.endsWith("]")) {
      cell = cell.substring(1, cell.length() - 1);
    }
    if (SPELL.matcher(cell).lookingAt()) {
      return unrolled(row, cell);
    }
    if (separator.isEmpty()) {
      return cell.codePoints().mapToObj(Character::toString).map(Cells::clean).toList();
    }
    List<String> parts = Stream.of(splitter.split(cell, -1)).map(JoinedStates::unquoted).toList();
    return declared.stream().anyMatch(state -> state.contains(separator)) ? rejoined(parts) : parts;
  }

  private static String unquoted(String part) {
    return Cells.isPlain(part) && !part.startsWith("\"")
        ? part
        : Cells.clean(part.replace('"', '\''));
  }

  private static List<String> unrolled(TextRow row, String cell) {
    List<String> steps = new ArrayList<>();
    Matcher spell = SPELL.matcher(cell);
    int end = 0;
    while (steps.size() <= MOST_STEPS && spell.find()) {
      steps.addAll(
          Collections.nCopies(Integer.parseInt(spell.group(2)), Cells.clean(spell.group(1))));
      end = spell.end();
    }
    if (end < cell.length()) {
      throw row.fault(
          "cannot read "
              + quoted(cell.substring(end))
              + " as (state,length), or the series is too long.");
    }
    return steps;
  }

  /** Puts together again the longest declared state that starts at each part. */
  private List<String> rejoined(List<String> parts) {
    int longest =
        declared.stream().mapToInt(state -> splitter.split(state, -1).length).max().orElse(1);
    List<String> states = new ArrayList<>();
    int at = 0;
    while (at < parts.size()) {
      int end = Math.min(parts.size(), at + longest);
      while (end > at + 1 && !declared.contains(String.join(separator, parts.subList(at, end)))) {
        end--;
      }
      states.add(String.join(separator, parts.subList(at, end)));
      at = end;
    }
    return states;
  }
}
