package io.panelmix.model;

import io.panelmix.panel.InvalidInputException;
import java.math.BigDecimal;

/** Checks that a setting lies within its limits. */
public final class Ranges {
  private Ranges() {}

  /** Refuses a value outside the closed range, and NaN, naming the setting and the value. */
  public static void check(String name, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new InvalidInputException(
          name + " must be from " + plain(least) + " to " + plain(most) + ", not " + plain(value));
    }
  }

  private static String plain(double value) {
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-9 && size < 1e15)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
