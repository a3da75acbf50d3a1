package io.panelmix.panel;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.Api;
import io.panelmix.math.RowLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects series and checks each one. Every fault is an {@link InvalidInputException}. */
@Api
public final class PanelBuilder {
  private final List<String> states;
  private final Map<String, Integer> codeOfState = new HashMap<>();
  private final Set<String> ids = new LinkedHashSet<>();
  private final List<byte @Nullable []> values = new ArrayList<>();
  private final IntList firstEntries = new IntList();
  private final IntList cells = new IntList();
  private final IntList counts = new IntList();
  private final long[] pendingCounts;
  private final BitSet pendingCells = new BitSet();
  private long transitions;

  PanelBuilder(List<String> states) {
    if (states.isEmpty() || states.size() > Panel.MAX_STATES) {
      throw new InvalidInputException(
          "a panel needs 1 to " + Panel.MAX_STATES + " states, not " + states.size());
    }
    this.states = List.copyOf(states);
    for (String state : this.states) {
      if (state.isEmpty()) {
        throw new InvalidInputException("a state has an empty name");
      }
      if (codeOfState.put(state, codeOfState.size()) != null) {
        throw new InvalidInputException("the state " + quoted(state) + " is listed twice");
      }
    }
    pendingCounts = new long[states.size() * states.size()];
    firstEntries.add(0);
  }

  /** Adds a series by the names of its states; {@code null} is a missing value. */
  public PanelBuilder addSeries(String id, List<? extends @Nullable String> sequence) {
    int[] codes = new int[sequence.size()];
    int step = 0;
    for (String state : sequence) {
      codes[step++] = state == null ? Panel.MISSING : codeOf(id, state);
    }
    return addValues(id, codes);
  }

  /** Adds a series by the indices of its states; {@link Panel#MISSING} is a missing value. */
  public PanelBuilder addValues(String id, int... codes) {
    int stateCount = states.size();
    byte[] stored = new byte[codes.length];
    for (int step = 0; step < codes.length; step++) {
      if (codes[step] < Panel.MISSING || codes[step] >= stateCount) {
        throw fault(
            id, "has the value " + codes[step] + ", but states run from 0 to " + (stateCount - 1));
      }
      stored[step] = (byte) codes[step];
    }
    for (int step = 1; step < codes.length; step++) {
      if (codes[step - 1] != Panel.MISSING && codes[step] != Panel.MISSING) {
        addPending(codes[step - 1] * stateCount + codes[step], 1);
      }
    }
    return finishSeries(id, stored);
  }

  /** Adds a series by its K by K matrix of transition counts, rows being the state left. */
  public PanelBuilder addCounts(String id, int[][] matrix) {
    int stateCount = states.size();
    if (matrix.length != stateCount
        || Arrays.stream(matrix).anyMatch(r -> r.length != stateCount)) {
      throw fault(id, "needs a " + stateCount + " by " + stateCount + " matrix of counts");
    }
    int[] allCells = new int[pendingCounts.length];
    Arrays.setAll(allCells, cell -> cell);
    return addCounts(id, allCells, Arrays.stream(matrix).flatMapToInt(Arrays::stream).toArray());
  }

  /** Adds a series by sparse counts. A cell is {@code from * K + to}; repeated cells add up. */
  public PanelBuilder addCounts(String id, int[] seriesCells, int[] seriesCounts) {
    if (seriesCells.length != seriesCounts.length) {
      throw fault(
          id, "has " + seriesCells.length + " cells for " + seriesCounts.length + " counts");
    }
    for (int entry = 0; entry < seriesCells.length; entry++) {
      if (seriesCells[entry] < 0 || seriesCells[entry] >= pendingCounts.length) {
        throw fault(id, "counts a transition outside the " + states.size() + " states");
      }
      if (seriesCounts[entry] < 0) {
        throw fault(id, "has the negative count " + seriesCounts[entry]);
      }
    }
    for (int entry = 0; entry < seriesCells.length; entry++) {
      addPending(seriesCells[entry], seriesCounts[entry]);
    }
    return finishSeries(id, null);
  }

  /** The panel. It needs at least one transition, though a single series may have none. */
  public Panel build() {
    if (ids.isEmpty()) {
      throw new InvalidInputException("the panel has no series");
    }
    if (transitions == 0) {
      throw new InvalidInputException(
          "the panel has no transitions: no series has two observed values in a row");
    }
    return new Panel(
        states,
        List.copyOf(ids),
        new SparseCounts(
            RowLayout.square(states.size()),
            firstEntries.toArray(),
            cells.toArray(),
            counts.toArray()),
        new ArrayList<>(values));
  }

  private int codeOf(String id, String state) {
    Integer code = codeOfState.get(state);
    if (code == null) {
      throw fault(id, "has the value " + quoted(state) + ", which is not among the states");
    }
    return code;
  }

  private void addPending(int cell, int count) {
    if (count > 0) {
      pendingCounts[cell] += count;
      pendingCells.set(cell);
    }
  }

  private PanelBuilder finishSeries(String id, byte @Nullable [] stored) {
    int[] used = pendingCells.stream().toArray();
    try {
      long added = Arrays.stream(used).mapToLong(cell -> pendingCounts[cell]).sum();
      checkRoom(id, added);
      for (int cell : used) {
        cells.add(cell);
        counts.add((int) pendingCounts[cell]);
      }
      transitions += added;
      ids.add(id);
      values.add(stored);
      firstEntries.add(cells.size());
      return this;
    } finally {
      for (int cell : used) {
        pendingCounts[cell] = 0;
      }
      pendingCells.clear();
    }
  }

  private void checkRoom(String id, long addedTransitions) {
    if (id.isEmpty()) {
      throw new InvalidInputException("series number " + (ids.size() + 1) + " has an empty id");
    }
    if (ids.contains(id)) {
      throw fault(id, "appears twice; each series needs its own id");
    }
    if (ids.size() == Panel.MAX_SERIES) {
      throw fault(id, "is past the limit of " + Panel.MAX_SERIES + " series");
    }
    if (transitions + addedTransitions > Panel.MAX_TRANSITIONS) {
      throw fault(
          id, "takes the panel past the limit of " + Panel.MAX_TRANSITIONS + " transitions");
    }
  }

  private static InvalidInputException fault(String id, String problem) {
    return new InvalidInputException("series " + quoted(id) + " " + problem);
  }
}
