package io.panelmix.model.rows;

import io.panelmix.model.Model;
import io.panelmix.model.Row;
import io.panelmix.panel.Panel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/**
 * Numbers the contexts of transitions: by period, then the shorter histories first, then by their
 * states. A history is a number whose digits are its states plus 1, the latest last.
 */
public final class Contexts {
  /** The history before a series begins, and after a missing value. */
  public static final int NO_HISTORY = 0;

  private final List<String> states;
  private final int[] periods;
  private final int base;
  private final int histories;

  public Contexts(List<String> states, Model model) {
    this.states = states;
    periods = model.periods().stream().mapToInt(position -> position).toArray();
    base = states.size() + 1;
    histories = (int) Math.pow(base, model.order());
  }

  /** The history after one more value, which may be missing. */
  public int after(int history, int value) {
    return value == Panel.MISSING ? NO_HISTORY : (history * base + value + 1) % histories;
  }

  /** The context of the value at a position, counted from 1, after a history that is not empty. */
  public int at(int position, int history) {
    int found = Arrays.binarySearch(periods, position);
    return (found < 0 ? -found - 1 : found + 1) * histories + history;
  }

  /** The context of a series' second value, after this first one. */
  public int afterFirst(int state) {
    return at(2, after(NO_HISTORY, state));
  }

  /** The context of the step after the last observed value; empty if there is none. */
  OptionalInt afterLast(int[] values) {
    int history = NO_HISTORY;
    int end = 0;
    int last = NO_HISTORY;
    for (int step = 0; step < values.length; step++) {
      history = after(history, values[step]);
      if (history != NO_HISTORY) {
        end = step + 1;
        last = history;
      }
    }
    return end == 0 ? OptionalInt.empty() : OptionalInt.of(at(end + 1, last));
  }

  /** The latest state of a context's history. */
  public int lastState(int context) {
    return context % base - 1;
  }

  /** The context of a row of transitions, which undoes {@link #describe}. */
  public int of(Row row) {
    int history = NO_HISTORY;
    for (String state : row.history()) {
      history = after(history, states.indexOf(state));
    }
    return at(row.periodStart(), history);
  }

  /** Whether a number is within the range of the contexts, and has a latest state. */
  public boolean exists(int context) {
    return context >= 0 && context / histories <= periods.length && lastState(context) >= 0;
  }

  public Row describe(String source, int context) {
    List<String> history = new ArrayList<>();
    for (int rest = context % histories; rest > 0; rest /= base) {
      history.add(0, states.get(rest % base - 1));
    }
    int period = context / histories;
    return new Row(
        Row.Kind.TRANSITION, source, period == 0 ? 1 : periods[period - 1], history, states);
  }
}
