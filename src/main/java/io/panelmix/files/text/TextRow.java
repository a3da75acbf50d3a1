package io.panelmix.files.text;

import io.panelmix.panel.InvalidInputException;
import java.util.List;

/**
 * The cleaned cells of one record, and the line on which it starts.
 *
 * @param facts the cells that were taken out of the others, as covariates or a frequency
 */
public record TextRow(int line, List<String> cells, List<String> facts) {
  public TextRow(int line, List<String> cells) {
    this(line, cells, List.of());
  }

  /** A cell, which is empty past the end of the row. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** The number of columns up to the last cell that holds something. */
  public int extent() {
    int extent = cells.size();
    while (extent > 0 && cells.get(extent - 1).isEmpty()) {
      extent--;
    }
    return extent;
  }

  public List<String> filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }

  public InvalidInputException fault(String problem) {
    return Messages.fault(line, problem);
  }
}
