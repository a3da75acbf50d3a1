package io.panelmix.files;

import static io.panelmix.files.Messages.fault;
import static io.panelmix.files.Messages.flag;
import static io.panelmix.panel.UserText.quoted;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Gives each state a code as it is met. Once all are known, {@link #close} checks that none is a
 * slip of spelling or a missing value in disguise, and puts them in order.
 */
final class StateBook {
  private static final int LEAST_STATES_FOR_LABELS = 20;
  private static final Pattern JOINER = Pattern.compile("(?<=\\p{L})[\\s\\h_-]+(?=\\p{L})");
  private static final Pattern LAST_STOP = Pattern.compile("(?<=\\p{L})[.,;]$");
  private static final Pattern RUNS_OVER_ROWS = Pattern.compile("(?s)(?=.*[\\r\\n]).*[,;\\t].*");

  private final List<String> notes;
  private final boolean declared;
  private final Set<String> userMarkers;
  private final Map<String, String> recodes = new HashMap<>();
  private final Map<String, Byte> codeOfSpelling = new HashMap<>();
  private final Map<String, Integer> lineOfMarker = new LinkedHashMap<>();
  private final List<String> states = new ArrayList<>();
  private final int[] firstLines = new int[Panel.MAX_STATES];
  private final long[] occurrences = new long[Panel.MAX_STATES];

  /** The states in their final order, and the final code of each code given out. */
  record Closed(List<String> states, List<Integer> codes) {
    int code(int given) {
      return given == Panel.MISSING ? Panel.MISSING : codes.get(given);
    }
  }

  StateBook(ReadOptions options, List<String> notes) {
    this.notes = notes;
    declared = !options.states.isEmpty();
    options.states.forEach(state -> states.add(normal(state)));
    userMarkers = options.missing.stream().map(StateBook::normal).collect(toSet());
    options.recodes.forEach((from, to) -> recodes.put(normal(from), normal(to)));
    if (states.size() > Panel.MAX_STATES) {
      throw new InvalidInputException("--states lists more than " + Panel.MAX_STATES + " states");
    }
    for (String state : states) {
      if (userMarkers.contains(state)) {
        throw new InvalidInputException(quoted(state) + " is in both --states and --missing");
      }
    }
  }

  private static String normal(String text) {
    return Cells.canonical(Cells.clean(text));
  }

  /** What a cell stands for, without recording it; empty for a missing value. */
  String meaning(String cell) {
    String text = recoded(cell);
    return isMarker(text) ? "" : text;
  }

  private String recoded(String cell) {
    String text = Cells.canonical(cell);
    return recodes.getOrDefault(text, text);
  }

  private boolean isMarker(String text) {
    return userMarkers.contains(text) || (MissingValues.isUsual(text) && !states.contains(text));
  }

  /** The code of a cell's state, or {@link Panel#MISSING}. */
  byte code(String cell, int line) {
    Byte known = codeOfSpelling.get(cell);
    byte code = known == null ? learn(cell, line) : known;
    if (code != Panel.MISSING) {
      occurrences[code]++;
    }
    return code;
  }

  private byte learn(String cell, int line) {
    String text = recoded(cell);
    int code = states.indexOf(text);
    if (isMarker(text)) {
      lineOfMarker.putIfAbsent(text, line);
    } else if (code < 0) {
      checkRoom(text, line);
      code = states.size();
      states.add(text);
      firstLines[code] = line;
    }
    codeOfSpelling.put(cell, (byte) code);
    return (byte) code;
  }

  private void checkRoom(String text, int line) {
    if (declared) {
      throw fault(
          line,
          "%s is not in --states. Add it there, or give %s or %s."
              .formatted(
                  quoted(text),
                  flag("--missing", List.of(text)),
                  flag("--recode", text + "=STATE")));
    }
    if (RUNS_OVER_ROWS.matcher(text).matches()) {
      throw fault(line, "the cell " + quoted(text) + " runs over several rows; a quote is astray.");
    }
    if (states.size() == Panel.MAX_STATES) {
      throw looksLikeLabels(line, "more than " + Panel.MAX_STATES);
    }
  }

  private InvalidInputException looksLikeLabels(int line, String howMany) {
    return fault(
        line,
        ("there are %s different states, such as %s; these look like ids, labels or measurements."
                + " A panel has at most %d. Name the right columns with --state-column, --columns"
                + " or --id-column, or list the states with --states.")
            .formatted(
                howMany,
                Messages.some(states.subList(states.size() - 3, states.size())),
                Panel.MAX_STATES));
  }

  /** Whether the file was left to name the states, and had this one only once. */
  boolean isStray(byte code) {
    return !declared && code != Panel.MISSING && occurrences[code] == 1;
  }

  String name(byte code) {
    return code == Panel.MISSING ? "a missing value" : quoted(states.get(code));
  }

  List<String> missingMarkersMet() {
    return lineOfMarker.keySet().stream().filter(marker -> !marker.isEmpty()).toList();
  }

  Closed close() {
    if (states.isEmpty()) {
      throw new InvalidInputException(
          "the panel has no transitions: every value is missing. If a marker is a state, list it"
              + " in --states.");
    }
    if (!declared) {
      refuseLabels();
      refuseLookalikes();
      refuseDoubtfulValues();
    }
    List<String> ordered = declared ? states : NaturalOrder.ofStates(states);
    return new Closed(ordered, states.stream().map(ordered::indexOf).toList());
  }

  private void refuseLabels() {
    int count = states.size();
    long strays = Arrays.stream(occurrences).filter(times -> times == 1).count();
    long fractions =
        states.stream().filter(s -> Cells.isNumber(s) && !Cells.isWhole(Cells.number(s))).count();
    if ((count >= LEAST_STATES_FOR_LABELS && 4 * strays > 3L * count)
        || (fractions > 4 && 2 * strays > count)) {
      throw looksLikeLabels(firstLines[count - 1], Integer.toString(count));
    }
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

  private void refuseDoubtfulValues() {
    List<String> doubtful =
        states.stream().filter(state -> MissingValues.isDoubtfulState(state, states)).toList();
    if (!doubtful.isEmpty()) {
      throw doubt(firstLines[states.indexOf(doubtful.get(0))], doubtful);
    }
    lineOfMarker.forEach(
        (marker, line) -> {
          if (!userMarkers.contains(marker)
              && MissingValues.isDoubtfulMarker(marker, lineOfMarker.keySet(), states)) {
            throw doubt(line, List.of(marker));
          }
        });
    for (String state : states) {
      if (MissingValues.deservesNote(state, states)) {
        notes.add(
            "%s was read as a state; if it marks a missing value, give %s."
                .formatted(quoted(state), flag("--missing", state)));
      }
    }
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
