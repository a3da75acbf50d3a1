package io.panelmix.metrics;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Fixed histogram buckets, so that the histograms of several workers can be added. */
public final class Buckets {
  private Buckets() {}

  /** 1, 2, 5, 10, 20, ... from one power of ten to another. */
  static double[] decades(int firstPower, int lastPower) {
    int[] steps = {1, 2, 5};
    return IntStream.rangeClosed(0, steps.length * (lastPower - firstPower))
        .mapToDouble(
            bucket ->
                BigDecimal.valueOf(steps[bucket % steps.length])
                    .scaleByPowerOfTen(firstPower + bucket / steps.length)
                    .doubleValue())
        .toArray();
  }

  /** The same, in seconds. */
  public static Duration[] seconds(int firstPower, int lastPower) {
    return Arrays.stream(decades(firstPower, lastPower))
        .mapToObj(seconds -> Duration.ofNanos(Math.round(seconds * 1e9)))
        .toArray(Duration[]::new);
  }
}
