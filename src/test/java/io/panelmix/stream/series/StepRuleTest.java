package io.panelmix.stream.series;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.files.time.TimeStep;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepRuleTest {
  private static final long HOUR = 3_600_000;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      # step | steps | hours | gap | expiry | events, as state and hour | series
      event  | 3     |       |     |        | a0 b1 c2 d3               | bcd
      event  |       | 2     |     |        | a0 b1 c2 d3               | cd
      event  |       |       |     |        | b1 c1 a0 a1               | abca
      event  |       |       | 2   |        | a0 b2 c5 d6               | ab.cd
      event  | 2     |       | 2   |        | a0 b2 c5 d6               | cd
      event  |       |       |     | 4      | a0 b4 c9 d10              | cd
      2h     |       |       |     |        | a0 b1 c6 d9               | bbbcd
      2h     | 3     |       |     |        | a0 b1 c6 d9               | bcd
      1h     |       | 4     |     |        | a0 b9                     | aaab
      1h     |       |       | 3   |        | a0 b3 c9 d11              | aaab.ccd
      1d     |       |       | 12  |        | a0 b20 c30 d40 e60        | bd.e
      1h     | 4     |       |     |        | a-9000000 b0              | aaab
      """)
  void makesSteps(
      String step,
      Integer steps,
      Integer hours,
      Integer gap,
      Integer expiry,
      String events,
      String series) {
    StepRule rule =
        new StepRule(
            calendar(step),
            new Window(steps == null ? 100 : steps, millis(hours)),
            millis(gap),
            millis(expiry));
    History history = new History(1);
    Stream.of(events.split(" "))
        .forEach(
            event ->
                rule.add(
                    history, Long.parseLong(event.substring(1)) * HOUR, event.substring(0, 1)));

    assertThat(
            rule.series(history).stream()
                .map(state -> state == null ? "." : state)
                .collect(Collectors.joining()))
        .isEqualTo(series);
  }

  @Test
  void neitherTrimmingNorTheOrderOfArrivalChangesASeries() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      StepRule rule =
          new StepRule(
              calendar(List.of("event", "1h", "5h").get(random.nextInt(3))),
              new Window(2 + random.nextInt(12), sometimes(random, 30)),
              sometimes(random, 8),
              sometimes(random, 15));
      History trimmed = new History(1);
      History whole = new History(1);
      for (long time : random.longs(1 + random.nextInt(25), 0, 60 * HOUR).toArray()) {
        String state = Integer.toString(random.nextInt(1000));
        rule.add(trimmed, time, state);
        whole.insert(time, state);
      }

      assertThat(rule.series(trimmed)).as("trial %d", trial).isEqualTo(rule.series(whole));
      assertThat(trimmed.size()).isLessThanOrEqualTo(2 * rule.window().steps() + 1);
    }
  }

  private static long sometimes(Random random, int mostHours) {
    return random.nextBoolean() ? StepRule.NEVER : 1 + random.nextLong(mostHours * HOUR);
  }

  private static long millis(Integer hours) {
    return hours == null ? StepRule.NEVER : hours * HOUR;
  }

  private static CalendarStep calendar(String step) {
    return step.equals("event") ? null : new CalendarStep(TimeStep.parse(step));
  }
}
