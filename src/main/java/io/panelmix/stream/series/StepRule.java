package io.panelmix.stream.series;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a series of an entity's events. The series depends on the events and their times alone, and
 * not on the order in which they came or on what was trimmed meanwhile.
 *
 * @param calendar the interval whose last state is a step, and is carried forward through intervals
 *     without events; null if each event is a step
 * @param sessionGap the milliseconds of silence past which one missing value breaks the series
 * @param expiry the milliseconds of silence past which the series begins anew
 */
public record StepRule(
    @Nullable CalendarStep calendar, Window window, long sessionGap, long expiry) {
  /** Longer than any time between two events, and safe to subtract from one. */
  public static final long NEVER = 1L << 52;

  /** Adds an event, and drops those that can no longer bear on the series. */
  public void add(History history, long time, String state) {
    int place = history.insert(time, state);
    if (calendar != null) {
      // An interval's first event tells whether a session went on, and its last gives the state.
      for (int middle = place + 1; middle >= Math.max(1, place - 1); middle--) {
        if (middle + 1 < history.size()
            && calendar.indexOf(history.time(middle - 1))
                == calendar.indexOf(history.time(middle + 1))) {
          history.remove(middle, middle + 1);
        }
      }
    }
    // Expiry is left out, since an event that is still on its way may fill the silence.
    int oldest = walkBack(history, NEVER, null);
    // It may also join a session to the one before, whose last state is then carried into the
    // window.
    history.remove(0, calendar == null ? oldest : Math.max(0, oldest - 1));
  }

  /** The names of the states, with null for a break. */
  public List<@Nullable String> series(History history) {
    List<@Nullable String> steps = new ArrayList<>(history.size());
    walkBack(history, expiry, steps);
    Collections.reverse(steps);
    return steps;
  }

  /** Lists the steps from the newest, and returns the index of the oldest event that is needed. */
  private int walkBack(
      History history, long longestSilence, @Nullable List<@Nullable String> steps) {
    int oldest = history.size() - 1;
    long later = position(history.newest());
    long first = Math.min(later, position(history.newest() - window.millis()) + 1);
    append(steps, history.state(oldest), 1);
    for (long room = window.steps() - 1L; room > 0 && oldest > 0; oldest--) {
      long position = position(history.time(oldest - 1));
      if (calendar != null && position == later) {
        continue;
      }
      long silence = history.time(oldest) - history.time(oldest - 1);
      boolean broken = silence > sessionGap;
      long lasting =
          calendar != null && !broken
              ? later - Math.max(position, first)
              : position >= first ? 1 : 0;
      if (lasting <= 0 || silence > longestSilence) {
        break;
      }
      append(steps, null, broken ? 1 : 0);
      append(steps, history.state(oldest - 1), Math.min(lasting, room));
      room -= lasting;
      later = position;
    }
    return oldest;
  }

  private long position(long time) {
    return calendar == null ? time : calendar.indexOf(time);
  }

  private static void append(
      @Nullable List<@Nullable String> steps, @Nullable String state, long times) {
    for (long left = times; steps != null && left > 0; left--) {
      steps.add(state);
    }
  }
}
