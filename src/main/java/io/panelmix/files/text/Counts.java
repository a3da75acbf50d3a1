package io.panelmix.files.text;

import io.panelmix.panel.InvalidInputException;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads cells that count something. */
public final class Counts {
  /** What spreadsheets make of 1234, and what could as well be 1.234. */
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([.,' \\h]\\d{3})+");

  private Counts() {}

  /** The count, or the refusal that is made from what is wrong with it. */
  public static int parse(String cell, int most, Function<String, InvalidInputException> refusal) {
    String text = Cells.folded(cell);
    double count = Cells.number(text);
    if (GROUPED.matcher(text).matches()) {
      throw refusal.apply(
          "could be a decimal or have a thousands separator; write it in plain digits");
    }
    if (count < 0) {
      throw refusal.apply("is negative");
    }
    if (!Cells.isWhole(count)) {
      throw refusal.apply("is not a whole number");
    }
    if (count > most) {
      throw refusal.apply("is past the limit of " + most);
    }
    return (int) count;
  }
}
