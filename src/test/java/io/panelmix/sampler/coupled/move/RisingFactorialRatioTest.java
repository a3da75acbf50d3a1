package io.panelmix.sampler.coupled.move;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RisingFactorialRatioTest {
  private static final double[] COUNTS = {0, 1, 7, 8, 9, 0, 40, 300, 100_000, 2, 9, 1e7};

  @ParameterizedTest
  @CsvSource({
    "0.3, 0.31",
    "1e-9, 4",
    "50, 1e-6",
    "2, 2",
    "1e8, 1.00001e8",
    "1e-6, 1e8",
    "900, 870"
  })
  void isTheSumOfItsFactorsLogs(double from, double to) {
    double expected = 0;
    for (double count : COUNTS) {
      for (int factor = 0; factor < Math.min(count, 1e5); factor++) {
        expected += Math.log((to + factor) / (from + factor));
      }
    }
    expected += logRising(to + 1e5, 1e7 - 1e5) - logRising(from + 1e5, 1e7 - 1e5);

    assertThat(new RisingFactorialRatio().log(from, to, COUNTS, 0, COUNTS.length))
        .isCloseTo(expected, within(1e-6 + 1e-12 * Math.abs(expected)));
  }

  private static double logRising(double base, double count) {
    return Gamma.logGamma(base + count) - Gamma.logGamma(base);
  }
}
