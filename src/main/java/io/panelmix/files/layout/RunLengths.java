package io.panelmix.files.layout;

import io.panelmix.files.table.Table;
import io.panelmix.files.text.Counts;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.text.TextRow;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Unrolls states that carry the length of their run, as {@code A/3}, {@code A:3} or {@code A(3)}.
 */
final class RunLengths {
  /** How such a state ends. */
  static final String LENGTH = "(?:[/:*\u00d7] ?\\d{1,9}(?:\\.\\d{1,9})?|\\(\\d{1,9}\\))";

  private static final Pattern RUN =
      Pattern.compile("(.+?) ?([/:*\u00d7(]) ?(\\d+(?:\\.\\d+)?)\\)?");

  /** A state and its number of steps. */
  record Run(String state, long steps) {}

  private RunLengths() {}

  /** Whether the states of these series carry lengths. A doubt is a refusal. */
  static boolean areIn(Table table, List<List<String>> series) {
    List<String> parts =
        series.stream()
            .flatMap(List::stream)
            .filter(part -> !MissingValues.isUsual(part))
            .distinct()
            .toList();
    List<Matcher> runs = parts.stream().map(RUN::matcher).filter(Matcher::matches).toList();
    if (2 * runs.size() <= parts.size() || !Collections.disjoint(parts, table.hints().states())) {
      return false;
    }
    String example = Messages.quoted(runs.get(0).group());
    if (runs.size() < parts.size()
        || runs.stream().map(run -> run.group(2)).distinct().count() > 1) {
      table
          .notes()
          .add(
              example
                  + " was read as the name of a state; if it ends in a length, give --run-lengths.");
      return false;
    }
    // Runs of one state never meet, and a state has runs of several lengths.
    long names = runs.stream().map(run -> run.group(1)).distinct().count();
    boolean meet =
        series.stream()
            .anyMatch(
                own ->
                    IntStream.range(1, own.size())
                        .anyMatch(
                            at ->
                                !MissingValues.isUsual(own.get(at))
                                    && nameOf(own.get(at)).equals(nameOf(own.get(at - 1)))));
    if (meet
        || (names == parts.size() && series.stream().mapToLong(List::size).sum() > 2 * names)) {
      throw table.fault(
          example
              + " could be a state with the length of its run, or the name of a state. Give --run-lengths or --no-run-lengths.");
    }
    table
        .notes()
        .add(
            "the number in " + example + " was read as the length of a run; see --no-run-lengths.");
    return true;
  }

  /** A state without a length is one step. */
  static Run parse(String part, TextRow row) {
    Matcher run = RUN.matcher(part);
    if (!run.matches()) {
      return new Run(part, 1);
    }
    return new Run(
        run.group(1),
        Counts.parse(
            run.group(3),
            Integer.MAX_VALUE,
            problem ->
                row.fault(
                    "the length in %s %s. Mend it, or give --no-run-lengths."
                        .formatted(Messages.quoted(part), problem))));
  }

  private static String nameOf(String part) {
    Matcher run = RUN.matcher(part);
    return run.matches() ? run.group(1) : part;
  }
}
