package io.panelmix.files.series;

import static io.panelmix.files.text.Messages.fault;
import static io.panelmix.files.text.Messages.flag;
import static io.panelmix.files.text.Messages.quoted;
import static java.util.stream.Collectors.joining;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.text.NaturalOrder;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Checks that no state found in a file is a label, a slip of spelling or a missing value. */
final class StateChecks {
  private static final int LEAST_STATES_FOR_LABELS = 20;
  private static final Pattern JOINER = Pattern.compile("(?<=\\p{L})[\\s\\h_-]+(?=\\p{L})");
  private static final Pattern LAST_STOP = Pattern.compile("(?<=\\p{L})[.,;]$");

  private final List<String> states;
  private final int[] firstLines;
  private final long[] occurrences;

  /** The arrays are indexed like the states. */
  StateChecks(List<String> states, int[] firstLines, long[] occurrences) {
    this.states = states;
    this.firstLines = firstLines;
    this.occurrences = occurrences;
  }

  /** The checks for some of the states alone. */
  StateChecks only(int[] codes) {
    return new StateChecks(
        IntStream.of(codes).mapToObj(states::get).toList(),
        IntStream.of(codes).map(code -> firstLines[code]).toArray(),
        IntStream.of(codes).mapToLong(code -> occurrences[code]).toArray());
  }

  void refuseDoubts(
      Map<String, Integer> lineOfMarker, Set<String> userMarkers, List<String> notes) {
    refuseLookalikes();
    refuseDoubtfulStates(notes);
    refuseDoubtfulMarkers(lineOfMarker, userMarkers);
  }

  void refuseLabels() {
    int count = states.size();
    long strays = Arrays.stream(occurrences).filter(times -> times == 1).count();
    long fractions =
        states.stream().filter(s -> Cells.isNumber(s) && !Cells.isWhole(Cells.number(s))).count();
    if ((count >= LEAST_STATES_FOR_LABELS && 4 * strays > 3L * count)
        || (fractions > 4 && 2 * strays > count)) {
      throw tooMany(firstLines[count - 1], Integer.toString(count));
    }
  }

  InvalidInputException tooMany(int line, String howMany) {
    return fault(
        line,
        ("there are %s different states, such as %s, and a panel has at most %d. If they are ids,"
                + " labels or measurements, name the right columns with --state-column, --columns or"
                + " --id-column. If they are states, give --top-states 20 to keep the most frequent and"
                + " pool the rest, or list them with --states.")
            .formatted(
                howMany,
                Messages.some(states.subList(states.size() - 3, states.size())),
                Panel.MAX_STATES));
  }

  private void refuseLookalikes() {
    Map<String, Integer> commonest = new HashMap<>();
    for (int code = 0; code < states.size(); code++) {
      commonest.merge(
          look(states.get(code)), code, (a, b) -> occurrences[b] > occurrences[a] ? b : a);
    }
    IntUnaryOperator usual = code -> commonest.getOrDefault(look(states.get(code)), code);
    int[] slips =
        IntStream.range(0, states.size()).filter(code -> usual.applyAsInt(code) != code).toArray();
    if (slips.length > 0) {
      int rare = slips[0];
      int common = usual.applyAsInt(rare);
      String merges =
          IntStream.of(slips)
              .mapToObj(
                  code ->
                      flag("--recode", states.get(code) + "=" + states.get(usual.applyAsInt(code))))
              .collect(joining(" "));
      throw fault(
          firstLines[rare],
          ("%s differs from %s (line %d) only in case or spelling. If they are one state, give"
                  + " %s; if they are two, give %s.")
              .formatted(
                  quoted(states.get(rare)),
                  quoted(states.get(common)),
                  firstLines[common],
                  merges,
                  flag("--states", NaturalOrder.ofStates(states))));
    }
  }

  /** What is left of a state without its case, width, joining marks, last stop or extra zeros. */
  private static String look(String state) {
    String text = Cells.folded(state);
    return Cells.isNumber(text)
        ? Double.toString(Cells.number(text))
        : LAST_STOP.matcher(JOINER.matcher(text).replaceAll("")).replaceAll("");
  }

  private void refuseDoubtfulStates(List<String> notes) {
    List<String> doubtful =
        states.stream().filter(state -> MissingValues.isDoubtfulState(state, states)).toList();
    if (!doubtful.isEmpty()) {
      throw doubt(firstLines[states.indexOf(doubtful.get(0))], doubtful);
    }
    for (String state : states) {
      if (MissingValues.deservesNote(state, states)) {
        notes.add(
            "%s was read as a state; if it marks a missing value, give %s."
                .formatted(quoted(state), flag("--missing", state)));
      }
    }
  }

  private void refuseDoubtfulMarkers(Map<String, Integer> lineOfMarker, Set<String> userMarkers) {
    lineOfMarker.forEach(
        (marker, line) -> {
          if (!userMarkers.contains(marker)
              && MissingValues.isDoubtfulMarker(marker, lineOfMarker.keySet(), states)) {
            throw doubt(line, List.of(marker));
          }
        });
  }

  private InvalidInputException doubt(int line, List<String> values) {
    Set<String> all = new HashSet<>(states);
    all.addAll(values);
    return fault(
        line,
        "%s could be a missing value or a state. If it is missing, give %s; if a state, give %s."
            .formatted(
                quoted(values.get(0)),
                flag("--missing", values),
                flag("--states", NaturalOrder.ofStates(all))));
  }
}
