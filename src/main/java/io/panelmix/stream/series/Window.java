package io.panelmix.stream.series;

import java.time.Duration;

/**
 * How much of an entity's past counts, back from its own newest event.
 *
 * @param steps the most steps
 * @param millis the longest time
 */
public record Window(int steps, long millis) {
  public static final int MOST_STEPS = 10_000;

  public static Window ofSteps(int steps) {
    return new Window(steps, StepRule.NEVER);
  }

  public static Window ofTime(Duration time) {
    return new Window(MOST_STEPS, time.toMillis());
  }
}
