package io.panelmix.cli;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.model.CellValues;
import io.panelmix.panel.InvalidInputException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;

/** A flag's value that is one number or a matrix over the states. */
final class MatrixArgument {
  private MatrixArgument() {}

  static CellValues cellValues(String flag, String text, List<String> states) {
    if (!text.contains(",") && !text.contains(";")) {
      return CellValues.of(number(flag, text));
    }
    return CellValues.of(
        Arrays.stream(text.split(";"))
            .map(row -> Arrays.stream(row.split(",")).mapToDouble(c -> number(flag, c)).toArray())
            .toArray(double[][]::new));
  }

  static double number(String flag, String text) {
    try {
      return new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw new InvalidInputException(flag + ": " + quoted(text) + " is not a number", e);
    }
  }
}
