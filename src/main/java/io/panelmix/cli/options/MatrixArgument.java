package io.panelmix.cli.options;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.cli.console.InputFile;
import io.panelmix.files.MatrixFile;
import io.panelmix.model.CellValues;
import io.panelmix.panel.InvalidInputException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** A flag's value that is a number, a matrix such as {@code 9,1;1,9}, or a file with a matrix. */
public final class MatrixArgument {
  private static final Pattern NUMBERS_ONLY = Pattern.compile("[-+.,;eE\\d\\s]+");

  private MatrixArgument() {}

  static CellValues cellValues(String flag, String text, List<String> states) {
    boolean isList = text.contains(",") || text.contains(";");
    return isList || isFile(text)
        ? CellValues.of(matrix(flag, text, states))
        : CellValues.of(number(flag, text));
  }

  /** Rows are the state left, and both rows and columns are in the order of the states. */
  public static double[][] matrix(String flag, String text, List<String> states) {
    if (isFile(text)) {
      return InputFile.named(
          flag + " " + text + " is neither a number nor a usable matrix",
          () -> MatrixFile.read(Path.of(text), states));
    }
    double[][] rows =
        Arrays.stream(text.split(";"))
            .map(
                row ->
                    Arrays.stream(row.split(",", -1)).mapToDouble(c -> number(flag, c)).toArray())
            .toArray(double[][]::new);
    int size = states.size();
    if (rows.length != size || Arrays.stream(rows).anyMatch(row -> row.length != size)) {
      throw new InvalidInputException(
          "%s: for %d states a matrix needs %2$d rows of %2$d numbers, written as in '0.9,0.1;0.2,0.8',"
                  .formatted(flag, size)
              + " not "
              + quoted(text));
    }
    return rows;
  }

  private static boolean isFile(String text) {
    return !NUMBERS_ONLY.matcher(text).matches() && !text.contains(";") && !text.isEmpty();
  }

  public static double number(String flag, String text) {
    try {
      return new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw new InvalidInputException(flag + ": " + quoted(text) + " is not a number", e);
    }
  }
}
