package io.panelmix.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.io.ByteArrayInputStream;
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

  /** Asserts a refusal whose message has each of these parts. */
  static void assertRefused(String table, String... parts) {
    assertThatThrownBy(() -> read(table))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(parts);
  }
}
