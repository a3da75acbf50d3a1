package io.panelmix.scoring;

import io.panelmix.model.rows.Contexts;
import io.panelmix.panel.Panel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * One series under the model's own codes, with its channels and covariates. One thread fills it;
 * then it is only read.
 */
final class Observation {
  private final SavedRows rows;
  private final SeriesCounts tally;
  private final List<Outline.Run> runs = new ArrayList<>();
  private final List<Integer> covariates = new ArrayList<>();
  private int transitions;
  private int unknown;

  /**
   * The history after the last observed value of the panel's own series, and that value's position.
   */
  private int lastHistory = Contexts.NO_HISTORY;

  private int lastPosition;

  Observation(SavedRows rows) {
    this.rows = rows;
    tally = new SeriesCounts(rows);
  }

  void addValues(int channel, int[] values) {
    boolean predictFirst = rows.model().firstState();
    int start = 0;
    while (start < values.length) {
      if (values[start] >= 0) {
        start = addRun(channel, values, start, predictFirst);
        predictFirst = false;
      } else if (values[start++] == Scorer.UNKNOWN) {
        unknown++;
        lastHistory = channel == 0 ? Contexts.NO_HISTORY : lastHistory;
      }
    }
  }

  /**
   * Counts do not tell where the gaps are, so the outline is one run, from the state that is left
   * most beyond being entered.
   */
  void addCounts(int channel, Panel panel, int series, int[] codes) {
    int[] surplus = new int[rows.stateCount(channel)];
    int[] left = new int[surplus.length];
    for (int entry = panel.firstEntry(series); entry < panel.firstEntry(series + 1); entry++) {
      int from = codes[panel.cellAt(entry) / codes.length];
      int to = codes[panel.cellAt(entry) % codes.length];
      int count = panel.countAt(entry);
      if (from < 0 || to < 0) {
        unknown = (int) Math.min(Integer.MAX_VALUE, (long) unknown + count);
        continue;
      }
      tally.add(rows.ofContext(channel, rows.contexts(channel).afterFirst(from)), to, count);
      left[from] += count;
      surplus[from] += count;
      surplus[to] -= count;
    }
    int total = IntStream.of(left).sum();
    if (total > 0) {
      int first =
          IntStream.range(0, left.length)
              .boxed()
              .max(
                  Comparator.<Integer>comparingInt(state -> surplus[state])
                      .thenComparingInt(state -> left[state]))
              .orElseThrow();
      runs.add(new Outline.Run(channel, 1, first, total));
      transitions += channel == 0 ? total : 0;
    }
  }

  void addLevel(int covariate, int level) {
    if (level >= 0) {
      tally.add(rows.ofCovariate(covariate), level, 1);
      covariates.add(covariate);
    } else if (level == Scorer.UNKNOWN) {
      unknown++;
    }
  }

  SeriesCounts tally() {
    return tally;
  }

  Outline outline() {
    return new Outline(runs, covariates);
  }

  int transitions() {
    return transitions;
  }

  int unknown() {
    return unknown;
  }

  /** The context of the step after the last observed value, unless that value is unknown. */
  OptionalInt nextContext() {
    return lastHistory == Contexts.NO_HISTORY
        ? OptionalInt.empty()
        : OptionalInt.of(rows.contexts(0).at(lastPosition + 1, lastHistory));
  }

  /** Gives the index after the run. */
  private int addRun(int channel, int[] values, int start, boolean predictFirst) {
    Contexts contexts = rows.contexts(channel);
    if (predictFirst) {
      tally.add(rows.ofFirstState(channel), values[start], 1);
    }
    int history = contexts.after(Contexts.NO_HISTORY, values[start]);
    int end = start + 1;
    for (; end < values.length && values[end] >= 0; end++) {
      tally.add(rows.ofContext(channel, contexts.at(end + 1, history)), values[end], 1);
      history = contexts.after(history, values[end]);
    }
    int made = end - start - 1;
    if (predictFirst || made > 0) {
      runs.add(
          new Outline.Run(
              channel,
              rows.model().periods().isEmpty() ? 1 : start + 1,
              predictFirst ? Outline.PREDICTED : values[start],
              made));
    }
    if (channel == 0) {
      transitions += made;
      lastHistory = history;
      lastPosition = end;
    }
    return end;
  }
}
