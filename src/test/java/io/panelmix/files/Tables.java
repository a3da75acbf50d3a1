package io.panelmix.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Reads tables from strings, in which a spaced slash ends a line, and prints panels compactly. */
final class Tables {
  private Tables() {}

  static byte[] bytes(String table) {
    return table.replace(" / ", "\n").getBytes(UTF_8);
  }

  static Reading read(String table) {
    return read(table, options -> options);
  }

  static Reading read(String table, UnaryOperator<ReadOptions.Builder> options) {
    return read(bytes(table), options);
  }

  static Reading read(byte[] file, UnaryOperator<ReadOptions.Builder> options) {
    return PanelFiles.read(
        new ByteArrayInputStream(file), options.apply(ReadOptions.builder()).build());
  }

  /** As {@code p1: a a . b; p2: b a}, where a dot is a gap of any length. */
  static String show(Reading reading) {
    Panel panel = reading.panel();
    return IntStream.range(0, panel.seriesCount())
        .mapToObj(series -> panel.seriesIds().get(series) + ": " + values(panel, series))
        .collect(joining("; "));
  }

  private static String values(Panel panel, int series) {
    return IntStream.of(panel.values(series).orElseThrow())
        .mapToObj(code -> code == Panel.MISSING ? "." : panel.states().get(code))
        .collect(joining(" "))
        .replaceAll("\\.( \\.)+", ".");
  }

  /** Options from their flags, as the command line would give them. */
  static UnaryOperator<ReadOptions.Builder> options(String flags) {
    return builder -> {
      for (String flag :
          flags.isBlank()
              ? List.<String>of()
              : List.of(flags.strip().substring(2).split(" --", -1))) {
        String[] parts = flag.split(" ", 2);
        set(builder, parts[0], parts.length > 1 ? parts[1] : "");
      }
      return builder;
    };
  }

  private static void set(ReadOptions.Builder options, String flag, String value) {
    switch (flag) {
      case "time-step" -> options.timeStep(value);
      case "time-format" -> options.timeFormat(value);
      case "layout" -> options.layout(Layout.valueOf(value.toUpperCase(Locale.ROOT)));
      case "sequence-separator" -> options.sequenceSeparator(value);
      case "columns" -> options.columns(List.of(value.split(",", -1)));
      case "describe" -> options.covariates(List.of(value.split(",", -1)));
      case "sheet" -> options.sheet(value);
      case "day-start" -> options.dayStart(value);
      case "session-gap" -> options.sessionGap(value);
      case "carry-forward" -> options.carryForward(true);
      case "carry-until" -> options.carryUntil(value);
      case "top-states" -> options.topStates(Integer.parseInt(value));
      case "drop-repeats" -> options.dropRepeats(true);
      case "run-lengths", "no-run-lengths" -> options.runLengths(flag.startsWith("run"));
      default ->
          options.column(Role.valueOf(flag.replace("-column", "").toUpperCase(Locale.ROOT)), value);
    }
  }

  static Reading read(String table, String flags) {
    return read(table, options(flags));
  }

  static void assertRefusedWith(String table, String flags, String... parts) {
    assertThatThrownBy(() -> read(table, flags))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(parts);
  }

  /** Asserts a refusal whose message has each of these parts. */
  static void assertRefused(String table, String... parts) {
    assertThatThrownBy(() -> read(table))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(parts);
  }
}
