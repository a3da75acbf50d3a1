package io.panelmix.files;

import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.format.Formats;
import io.panelmix.files.table.TableSource;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.InputStreams;
import io.panelmix.files.text.ReadException;
import io.panelmix.files.text.TextRow;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Reads a square table of numbers over the states: rows are the state left. */
public final class MatrixFile {
  private MatrixFile() {}

  /**
   * The matrix in the order of {@code states}. A table without names must be in that order already;
   * one with a header, and perhaps row names, may be in any.
   */
  public static double[][] read(Path file, List<String> states) {
    List<TextRow> rows = rows(file, states.size() + 2);
    int size = states.size();
    boolean named = rows.size() == size + 1;
    if (!named && rows.size() != size) {
      throw new ReadException("the matrix needs a row for each of the " + size + " states");
    }
    List<String> columnNames = named ? lastCells(rows.get(0), size) : states;
    double[][] matrix = new double[size][];
    for (int index = 0; index < size; index++) {
      TextRow row = rows.get(named ? index + 1 : index);
      boolean hasName = named && row.extent() == size + 1;
      if (!hasName && row.extent() != size) {
        throw row.fault("the row needs a number for each of the " + size + " states.");
      }
      String from = hasName ? Cells.canonical(row.cell(0)) : columnNames.get(index);
      if (!states.contains(from) || matrix[states.indexOf(from)] != null) {
        throw row.fault(quoted(from) + " is not a state, or has a row already.");
      }
      matrix[states.indexOf(from)] =
          states.stream().mapToDouble(to -> number(row, columnNames, to)).toArray();
    }
    return matrix;
  }

  private static List<TextRow> rows(Path file, int most) {
    try (InputStream bytes = InputStreams.open(file);
        TableSource reader =
            Formats.open(bytes, file, ReadOptions.defaults().hints, new ArrayList<>())) {
      return Stream.generate(reader::next).takeWhile(Objects::nonNull).limit(most).toList();
    } catch (IOException e) {
      throw InputStreams.unreadable(e);
    }
  }

  private static List<String> lastCells(TextRow row, int count) {
    List<String> cells = row.cells().subList(Math.max(0, row.extent() - count), row.extent());
    return cells.stream().map(Cells::canonical).toList();
  }

  private static double number(TextRow row, List<String> columnNames, String state) {
    if (!columnNames.contains(state)) {
      throw new ReadException("the header has no column for the state " + quoted(state));
    }
    String cell = row.cell(row.extent() - columnNames.size() + columnNames.indexOf(state));
    if (!Cells.isNumber(cell)) {
      throw row.fault(quoted(cell) + " is not a number.");
    }
    return Cells.number(cell);
  }
}
