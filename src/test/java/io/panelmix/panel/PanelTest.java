package io.panelmix.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PanelTest {
  private final PanelBuilder builder = Panel.builder(List.of("on", "off"));

  @Test
  void aGapBreaksTheChain() {
    Panel panel =
        builder.addSeries("a", Arrays.asList("on", "off", null, "on", "on", null)).build();

    assertThat(panel.counts(0)).containsExactly(1, 1, 0, 0);
    assertThat(panel.values(0).orElseThrow()).containsExactly(0, 1, -1, 0, 0, -1);
  }

  @Test
  void aSeriesMayHaveNoTransitions() {
    Panel panel = builder.addValues("a").addValues("b", 1).addValues("c", 1, 0).build();

    assertThat(panel.seriesIds()).containsExactly("a", "b", "c");
    assertThat(panel.totalCounts()).containsExactly(0, 0, 1, 0);
    assertThat(panel.transitionCount(1)).isZero();
  }

  @Test
  void valuesAndTheirCountsHaveOneDigest() {
    String digest = builder.addValues("a", 0, 0, 1, 0).build().digest();
    Function<int[][], String> digestOf =
        m -> Panel.builder(List.of("on", "off")).addCounts("a", m).build().digest();

    assertThat(digestOf.apply(new int[][] {{1, 1}, {1, 0}})).isEqualTo(digest);
    assertThat(digestOf.apply(new int[][] {{1, 1}, {0, 1}})).isNotEqualTo(digest);
  }

  @Test
  void faultsNameTheSeriesAndTheCause() {
    builder.addValues("a", 0, 1);

    refused(() -> builder.addValues("a", 0, 0), "'a' appears twice");
    refused(() -> builder.addValues("b", 0, 2), "'b' has the value 2");
    refused(() -> builder.addSeries("b", List.of("On")), "'On', which is not among the states");
    refused(() -> builder.addCounts("b", new int[][] {{1, -1}, {0, 0}}), "negative count -1");
    refused(() -> builder.addCounts("b", new int[][] {{1}}), "2 by 2");
    refused(
        () -> builder.addCounts("b", new int[][] {{Integer.MAX_VALUE, 9}, {0, 0}}),
        "past the limit");
    assertThat(builder.addValues("b", 1, 1).build().totalCounts()).containsExactly(0, 1, 0, 1);
  }

  @Test
  void panelsThatSayNothingAreRefused() {
    refused(builder::build, "no series");
    refused(() -> builder.addValues("a", 0, Panel.MISSING, 1).build(), "no transitions");
    refused(() -> Panel.builder(List.of("x", "x")), "'x' is listed twice");
    refused(
        () -> Panel.builder(IntStream.range(0, 101).mapToObj(Integer::toString).toList()),
        "not 101");
  }

  @Test
  void usersTextCannotSteerATerminal() {
    String hostile = "a" + (char) 27 + "[2J\n" + (char) 0x202e + "é";

    assertThat(UserText.printable(hostile)).isEqualTo("a\\u001b[2J\\u000a\\u202eé");
    assertThat(UserText.quoted("x".repeat(1000))).hasSizeLessThan(70);
  }

  private static void refused(Runnable action, String message) {
    assertThatThrownBy(action::run)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}
