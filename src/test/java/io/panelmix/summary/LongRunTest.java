package io.panelmix.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.panel.Panel;
import io.panelmix.support.Panels;
import org.junit.jupiter.api.Test;

class LongRunTest {
  @Test
  void anErgodicChainForgetsItsStartHoweverSlowly() {
    assertLimit(new double[][] {{0.9, 0.1}, {0.3, 0.7}}, new double[] {0, 1}, 0.75, 0.25);
    assertLimit(
        new double[][] {{1 - 1e-12, 1e-12}, {3e-12, 1 - 3e-12}}, new double[] {0, 1}, 0.75, 0.25);
  }

  @Test
  void aPeriodicChainSharesItsTime() {
    assertLimit(
        new double[][] {{0, 1, 0}, {0.5, 0, 0.5}, {0, 1, 0}},
        new double[] {1, 0, 0},
        0.25,
        0.5,
        0.25);
  }

  @Test
  void absorbingStatesShareWhatReachesThem() {
    double[][] matrix = {{1, 0, 0}, {0.1, 0.6, 0.3}, {0, 0, 1}};
    assertLimit(matrix, new double[] {0, 1, 0}, 0.25, 0, 0.75);
    assertLimit(matrix, new double[] {5, 5, 0}, 0.625, 0, 0.375);
    assertThat(LongRun.expectedStay(matrix, 0)).isInfinite();
    assertThat(LongRun.expectedStay(matrix, 1)).isCloseTo(2.5, within(1e-12));
  }

  @Test
  void aClosedCycleKeepsWhatEntersIt() {
    double[][] matrix = {{0, 0.5, 0, 0.5}, {0, 0, 1, 0}, {0, 1, 0, 0}, {0, 0, 0, 1}};
    assertLimit(matrix, new double[] {1, 0, 0, 0}, 0, 0.25, 0.25, 0.5);
  }

  @Test
  void panelsFromAbsorbingAndPeriodicChainsGetTheirLimits() {
    String absorbed = "aaa" + "b".repeat(500);
    String cycling = "ab".repeat(250);
    Panel panel = Panels.ofWords(2, absorbed, absorbed, absorbed, cycling, cycling);
    Summary summary = Summaries.exact(panel, Summaries.MODEL, 200).summary();
    assertThat(summary.cluster(1).longRun().get(1)).isGreaterThan(0.99);
    assertThat(summary.cluster(2).longRun().get(1)).isCloseTo(0.5, within(0.001));
  }

  private static void assertLimit(double[][] matrix, double[] start, double... expected) {
    assertThat(LongRun.distribution(matrix, start)).containsExactly(expected, within(1e-9));
  }
}
