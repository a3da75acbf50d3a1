package io.panelmix.stream.snapshot;

import io.panelmix.files.text.NaturalOrder;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.stream.config.StreamSettings;
import io.panelmix.stream.format.StoredSeries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Makes of a sample the panel that the file reader would make of its events. */
final class SamplePanel {
  private SamplePanel() {}

  /** Empty if no member has two steps in a row. */
  static Optional<Panel> of(List<Samples.Member> members, StreamSettings settings) {
    boolean learned = settings.states().isEmpty();
    List<String> states = learned ? learn(members, settings) : settings.states();
    if (states.isEmpty()) {
      return Optional.empty();
    }
    Map<String, Integer> codes = new HashMap<>();
    states.forEach(state -> codes.put(state, codes.size()));
    // With declared states, another one is left from before the list was changed.
    int unlisted = learned ? states.indexOf(StreamSettings.POOLED) : Panel.MISSING;
    Map<String, byte[]> byId = new TreeMap<>(NaturalOrder::compare);
    members.forEach(member -> byId.put(member.key().entity(), member.series()));
    PanelBuilder builder = Panel.builder(states);
    boolean moves = false;
    for (Map.Entry<String, byte[]> series : byId.entrySet()) {
      int[] values =
          StoredSeries.of(series.getValue()).stream()
              .mapToInt(
                  state -> state == null ? Panel.MISSING : codes.getOrDefault(state, unlisted))
              .toArray();
      moves =
          moves
              || IntStream.range(1, values.length)
                  .anyMatch(
                      step -> values[step - 1] != Panel.MISSING && values[step] != Panel.MISSING);
      builder.addValues(series.getKey(), values);
    }
    return moves ? Optional.of(builder.build()) : Optional.empty();
  }

  /** The frequent states, and then one for the rest if there are any. */
  private static List<String> learn(List<Samples.Member> members, StreamSettings settings) {
    Map<String, Long> counts = new HashMap<>();
    for (Samples.Member member : members) {
      for (String state : StoredSeries.of(member.series())) {
        if (state != null) {
          counts.merge(state, 1L, Long::sum);
        }
      }
    }
    double least =
        settings.get(StreamKeys.RARE_SHARE)
            * counts.values().stream().mapToDouble(count -> count).sum();
    List<String> kept =
        counts.entrySet().stream()
            .filter(state -> state.getValue() >= least)
            .sorted(
                Map.Entry.<String, Long>comparingByValue()
                    .reversed()
                    .thenComparing(Map.Entry::getKey, NaturalOrder::compare))
            .limit(settings.get(StreamKeys.TOP_STATES))
            .map(Map.Entry::getKey)
            .toList();
    List<String> states = new ArrayList<>(NaturalOrder.ofStates(kept));
    if (kept.size() < counts.size() && !kept.contains(StreamSettings.POOLED)) {
      states.add(StreamSettings.POOLED);
    }
    return states;
  }
}
