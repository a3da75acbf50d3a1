package io.panelmix.files.series;

import static io.panelmix.files.text.Messages.fault;
import static io.panelmix.files.text.Messages.flag;
import static io.panelmix.files.text.Messages.quoted;
import static java.util.stream.Collectors.toSet;

import io.panelmix.files.table.ReadHints;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ListCell;
import io.panelmix.files.text.MissingValues;
import io.panelmix.files.text.NaturalOrder;
import io.panelmix.files.text.ReadException;
import io.panelmix.panel.Panel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Gives each state a code as it is met. Once all are known, {@link #close} checks them and puts
 * them in order.
 */
public final class StateDictionary {
  private static final Pattern RUNS_OVER_ROWS = Pattern.compile("(?s)(?=.*[\\r\\n]).*[,;\\t].*");

  private static final int MOST_POOLED = 1_000_000;

  private final List<String> notes;
  private final int topStates;
  private final List<String> settled;
  private final boolean declared;
  private final Set<String> userMarkers;
  private final Map<String, String> recodes = new HashMap<>();
  private final Map<String, Integer> codeOfSpelling = new HashMap<>();
  private final Map<String, Integer> codeOfState = new HashMap<>();
  private final Map<String, Integer> lineOfMarker = new LinkedHashMap<>();
  private final List<String> states = new ArrayList<>();
  private int[] firstLines = new int[Panel.MAX_STATES];
  private long[] occurrences = new long[Panel.MAX_STATES];

  /** The states in their final order, and the final code of each code given out. */
  public record Closed(List<String> states, List<Integer> codes) {
    public int code(int given) {
      return given == Panel.MISSING ? Panel.MISSING : codes.get(given);
    }
  }

  /** If there are settled states, pooling keeps those and not the most frequent. */
  public StateDictionary(ReadHints hints, List<String> settled, List<String> notes) {
    this.settled = settled;
    this.notes = notes;
    declared = !hints.states().isEmpty();
    topStates = hints.topStates();
    hints.states().forEach(state -> states.add(normal(state)));
    states.forEach(state -> codeOfState.putIfAbsent(state, states.indexOf(state)));
    userMarkers = hints.missing().stream().map(StateDictionary::normal).collect(toSet());
    hints.recodes().forEach((from, to) -> recodes.put(normal(from), normal(to)));
    if (states.size() > Panel.MAX_STATES) {
      throw new ReadException("--states lists more than " + Panel.MAX_STATES + " states");
    }
    for (String state : states) {
      if (userMarkers.contains(state)) {
        throw new ReadException(quoted(state) + " is in both --states and --missing");
      }
    }
  }

  private static String normal(String text) {
    return Cells.canonical(Cells.clean(text));
  }

  /** What a cell stands for, without recording it; empty for a missing value. */
  public String meaning(String cell) {
    String text = recoded(cell);
    return isMarker(text) ? "" : text;
  }

  private String recoded(String cell) {
    String text = Cells.canonical(cell);
    return recodes.getOrDefault(text, text);
  }

  private boolean isMarker(String text) {
    return userMarkers.contains(text)
        || (MissingValues.isUsual(text) && !codeOfState.containsKey(text));
  }

  /** The code of a cell's state, or {@link Panel#MISSING}. */
  public int code(String cell, int line) {
    Integer known = codeOfSpelling.get(cell);
    int code = known == null ? learn(cell, line) : known;
    if (code != Panel.MISSING) {
      occurrences[code]++;
    }
    return code;
  }

  private int learn(String cell, int line) {
    String text = recoded(cell);
    int code = codeOfState.getOrDefault(text, Panel.MISSING);
    if (isMarker(text)) {
      lineOfMarker.putIfAbsent(text, line);
    } else if (code < 0) {
      checkRoom(text, line);
      code = states.size();
      if (code == firstLines.length) {
        firstLines = Arrays.copyOf(firstLines, 2 * code);
        occurrences = Arrays.copyOf(occurrences, 2 * code);
      }
      states.add(text);
      codeOfState.put(text, code);
      firstLines[code] = line;
    }
    codeOfSpelling.put(cell, code);
    return code;
  }

  private void checkRoom(String text, int line) {
    if (ListCell.isList(text)) {
      throw fault(
          line,
          "there is a list in place of a state. If it is a series, give --layout wide and name it with --columns.");
    }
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
    int most = topStates > 0 ? MOST_POOLED : Panel.MAX_STATES;
    if (states.size() == most) {
      throw new StateChecks(states, firstLines, occurrences).tooMany(line, "more than " + most);
    }
  }

  /** Whether the file was left to name the states, and had this one only once. */
  public boolean isStray(int code) {
    return !declared && topStates == 0 && code != Panel.MISSING && occurrences[code] == 1;
  }

  String name(int code) {
    return code == Panel.MISSING ? "a missing value" : quoted(states.get(code));
  }

  public List<String> missingMarkersMet() {
    return lineOfMarker.keySet().stream().filter(marker -> !marker.isEmpty()).toList();
  }

  /** If states are to be pooled, the census adds to the weight of each code how often it occurs. */
  public Closed close(Consumer<long[]> census) {
    if (states.isEmpty()) {
      throw new ReadException(
          "the panel has no transitions: every value is missing. If a marker is a state, list it"
              + " in --states.");
    }
    if (declared) {
      return new Closed(states, states.stream().map(states::indexOf).toList());
    }
    if (topStates > 0 && !settled.isEmpty()) {
      return StatePool.into(settled, states, notes);
    }
    if (topStates == 0 || states.size() <= topStates) {
      StateChecks checks = new StateChecks(states, firstLines, occurrences);
      checks.refuseLabels();
      checks.refuseDoubts(lineOfMarker, userMarkers, notes);
      List<String> ordered = NaturalOrder.ofStates(states);
      return new Closed(ordered, states.stream().map(ordered::indexOf).toList());
    }
    long[] weights = new long[states.size()];
    census.accept(weights);
    StatePool pool = new StatePool(states, weights, topStates);
    new StateChecks(states, firstLines, occurrences)
        .only(pool.kept())
        .refuseDoubts(lineOfMarker, userMarkers, notes);
    return pool.close(notes);
  }
}
