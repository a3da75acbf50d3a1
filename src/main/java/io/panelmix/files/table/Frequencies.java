package io.panelmix.files.table;

import io.panelmix.files.text.Counts;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.TextRow;
import io.panelmix.panel.Panel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How many equal series each series of a table stands for. */
final class Frequencies {
  private final Map<String, Integer> frequencyOfId = new HashMap<>();
  private final Map<String, Integer> ofPanel;
  private long zeros;

  /** A channel has those of its panel; other tables are given none. */
  Frequencies(Map<String, Integer> ofPanel) {
    this.ofPanel = ofPanel;
  }

  /** Whether the row stands for no series at all, and is to be left out. */
  boolean leavesOut(String cell, TextRow row) {
    boolean zero = parse(cell, row) == 0;
    zeros += zero ? 1 : 0;
    return zero;
  }

  void add(String id, String cell, TextRow row) {
    int frequency = parse(cell, row);
    if (ofPanel.getOrDefault(id, frequency) != frequency) {
      throw row.fault(
          "series %s has the frequency %s here, and %s in the panel. Mend it, or rename this column if it holds something else."
              .formatted(Messages.quoted(id), frequency, ofPanel.get(id)));
    }
    Integer earlier = frequencyOfId.putIfAbsent(id, frequency);
    if (earlier != null && earlier != frequency) {
      throw row.fault(
          "series %s has the frequency %s here, and %s above. All the rows of a series need the same; check --frequency-column."
              .formatted(Messages.quoted(id), frequency, earlier));
    }
  }

  int of(String id) {
    return frequencyOfId.getOrDefault(id, ofPanel.getOrDefault(id, 1));
  }

  Panel addTo(Panel panel, List<String> notes) {
    if (zeros > 0) {
      notes.add("left out for a frequency of 0: " + Messages.counted(zeros, "row") + ".");
    }
    // A channel is repeated when it joins its panel.
    return !ofPanel.isEmpty()
        ? panel
        : panel.withFrequencies(panel.seriesIds().stream().mapToInt(this::of).toArray());
  }

  private static int parse(String cell, TextRow row) {
    return Counts.parse(
        cell,
        Panel.MAX_SERIES,
        problem ->
            row.fault(
                ("the frequency %s %s. A row stands for a whole number of equal series, each with a cluster of its own, so a"
                        + " weight or a share cannot be used. Check --frequency-column.")
                    .formatted(Messages.quoted(cell), problem)));
  }
}
