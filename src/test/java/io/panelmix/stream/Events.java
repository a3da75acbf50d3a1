package io.panelmix.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.files.PanelFiles;
import io.panelmix.files.ReadOptions;
import io.panelmix.math.Seed;
import io.panelmix.model.simulation.Simulator;
import io.panelmix.panel.Panel;
import java.io.ByteArrayInputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Simulated events, and the panel that the file reader makes of them. */
final class Events {
  static final long START = Instant.parse("2020-03-02T00:00:00Z").toEpochMilli();
  static final long MINUTE = 60_000;
  static final long HOUR = 60 * MINUTE;
  static final long DAY = 24 * HOUR;

  private static final double[][] STICKY_AND_RESTLESS = {{.9, .1, .1, .9}, {.1, .9, .9, .1}};

  private Events() {}

  record Event(String entity, long time, String state) {
    String json() {
      return "{\"entity\":\"%s\",\"time\":%d,\"state\":\"%s\"}".formatted(entity, time, state);
    }
  }

  /** One event a minute from a time on, with a letter for each state. */
  static List<Event> word(String entity, long from, String letters) {
    return IntStream.range(0, letters.length())
        .mapToObj(
            step -> new Event(entity, from + step * MINUTE, letters.substring(step, step + 1)))
        .toList();
  }

  /** Of entities that either keep or flip the states a and b, once a minute, in order of time. */
  static List<Event> ofTwoKinds(int entities, int steps, long seed) {
    Panel panel =
        Simulator.of(2, new double[] {1, 1}, STICKY_AND_RESTLESS)
            .simulate(List.of("a", "b"), entities, steps, new Seed(seed).generator())
            .panel();
    List<Event> events = new ArrayList<>();
    for (int series = 0; series < entities; series++) {
      String letters =
          IntStream.of(panel.values(series).orElseThrow())
              .mapToObj(panel.states()::get)
              .collect(Collectors.joining());
      events.addAll(word(panel.seriesIds().get(series), START, letters));
    }
    events.sort(Comparator.comparingLong(Event::time));
    return events;
  }

  static List<Event> shuffled(List<Event> events, long seed) {
    List<Event> copy = new ArrayList<>(events);
    Collections.shuffle(copy, new Random(seed));
    return copy;
  }

  static String csv(List<Event> events) {
    return events.stream()
        .map(
            event ->
                event.entity() + "," + Instant.ofEpochMilli(event.time()) + "," + event.state())
        .collect(Collectors.joining("\n", "id,time,state\n", "\n"));
  }

  static Panel read(List<Event> events, ReadOptions.Builder options) {
    return PanelFiles.read(new ByteArrayInputStream(csv(events).getBytes(UTF_8)), options.build())
        .panel();
  }

  static Panel read(List<Event> events) {
    return read(events, ReadOptions.builder().timeStep("row"));
  }

  /** Each series as "id:letters", with a dot for a missing value. */
  static List<String> spelt(Panel panel) {
    return IntStream.range(0, panel.seriesCount())
        .mapToObj(
            series ->
                panel.seriesIds().get(series)
                    + ":"
                    + IntStream.of(panel.values(series).orElseThrow())
                        .mapToObj(code -> code == Panel.MISSING ? "." : panel.states().get(code))
                        .collect(Collectors.joining()))
        .toList();
  }

  static void assertSame(Panel actual, Panel expected) {
    assertThat(actual.states()).isEqualTo(expected.states());
    assertThat(spelt(actual)).isEqualTo(spelt(expected));
  }
}
