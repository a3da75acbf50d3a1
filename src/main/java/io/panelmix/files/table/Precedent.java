package io.panelmix.files.table;

import io.panelmix.panel.Copies;
import io.panelmix.panel.Panel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an earlier file or run has settled for this table.
 *
 * @param frequencyColumn for a channel, the panel's column of frequencies, which it may repeat
 * @param frequencies for a channel, those of the panel's rows by id
 * @param states for a table that is scored, those of the model, which pooling then keeps
 */
public record Precedent(
    @Nullable String frequencyColumn, Map<String, Integer> frequencies, List<String> states) {
  public static final Precedent NONE = ofStates(List.of());

  public static Precedent ofStates(List<String> states) {
    return new Precedent(null, Map.of(), states);
  }

  public static Precedent forChannel(
      Panel panel, @Nullable String frequencyColumn, List<String> states) {
    Map<String, Integer> frequencies = new HashMap<>();
    if (frequencyColumn != null) {
      Copies.in(panel).originalIds().forEach(id -> frequencies.merge(id, 1, Integer::sum));
    }
    return new Precedent(frequencyColumn, frequencies, states);
  }
}
