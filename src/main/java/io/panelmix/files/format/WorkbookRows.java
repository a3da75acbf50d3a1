package io.panelmix.files.format;

import io.panelmix.files.table.ReadHints;
import io.panelmix.files.table.TableSource;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.ReadException;
import io.panelmix.files.text.TextRow;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an .xlsx workbook. The line of a row is its number in the sheet. */
final class WorkbookRows implements TableSource {
  private static final String FORMAT = "an Excel workbook";

  private final ReadableWorkbook workbook;
  private final WorkbookCells cells;
  private final Iterator<Row> rows;
  private final int skipped;
  private final List<String> notes;
  private int line;
  private boolean notedFormula;

  private WorkbookRows(
      ReadableWorkbook workbook, boolean datesFrom1904, ReadHints hints, List<String> notes)
      throws IOException {
    this.workbook = workbook;
    this.notes = notes;
    cells = new WorkbookCells(datesFrom1904);
    skipped = hints.skipLines();
    List<Sheet> sheets = workbook.getSheets().toList();
    String wanted = hints.sheet();
    Sheet sheet = wanted == null ? onlyFilled(sheets) : find(sheets, wanted);
    if (sheets.size() > 1 && wanted == null) {
      notes.add(
          "the sheet "
              + Messages.quoted(sheet.getName())
              + " was read, since the others are empty, hidden or named as notes; see --sheet.");
    }
    rows = sheet.openStream().iterator();
  }

  static TableSource open(Path file, ReadHints hints, List<String> notes) {
    ReadableWorkbook workbook = null;
    try {
      WorkbookArchive archive = new WorkbookArchive(file);
      ReadingOptions options = new ReadingOptions(archive.hasStyles(), false);
      workbook =
          archive.hasIsoDates()
              ? new ReadableWorkbook(IsoDateCells.retyped(file), options)
              : new ReadableWorkbook(file.toFile(), options);
      return new WorkbookRows(workbook, archive.datesFrom1904(), hints, notes);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeQuietly(workbook);
      throw Limits.damaged(FORMAT, e);
    }
  }

  private static Sheet find(List<Sheet> sheets, String wanted) {
    return Stream.<Predicate<Sheet>>of(
            sheet -> sheet.getName().equals(wanted),
            sheet -> sheet.getName().strip().equalsIgnoreCase(wanted.strip()),
            sheet -> sheets.indexOf(sheet) + 1 == Cells.number(wanted))
        .flatMap(test -> sheets.stream().filter(test))
        .findFirst()
        .orElseThrow(
            () ->
                new ReadException(
                    "--sheet: there is no sheet %s. The workbook has %s."
                        .formatted(Messages.quoted(wanted), names(sheets))));
  }

  private Sheet onlyFilled(List<Sheet> sheets) throws IOException {
    List<Sheet> filled = new ArrayList<>();
    for (Sheet sheet : sheets) {
      if (sheet.getVisibility() == SheetVisibility.VISIBLE) {
        try (Stream<Row> all = sheet.openStream()) {
          if (all.anyMatch(row -> row.stream().anyMatch(cell -> !cells.text(cell).isEmpty()))) {
            filled.add(sheet);
          }
        }
      }
    }
    if (!filled.stream().map(Sheet::getName).allMatch(WorkbookRows::namesNotes)) {
      filled.removeIf(sheet -> namesNotes(sheet.getName()));
    }
    if (filled.size() != 1) {
      throw new ReadException(
          filled.isEmpty()
              ? "the workbook's sheets are empty, or hidden; see --sheet."
              : "the workbook has the sheets %s. Choose one, as in %s; a table of covariates takes --covariates-sheet."
                  .formatted(names(filled), Messages.flag("--sheet", filled.get(0).getName())));
    }
    return filled.get(0);
  }

  private static boolean namesNotes(String name) {
    return ColumnNames.key(name)
        .matches(
            "readme|notes?|info|about|cover|codebook|legend|metadata|documentation|instructions|(data)?dictionary");
  }

  private static String names(List<Sheet> sheets) {
    return Messages.some(sheets.stream().map(Sheet::getName).toList());
  }

  @Override
  public @Nullable TextRow next() {
    try {
      while (rows.hasNext()) {
        Row row = rows.next();
        line = Math.max(line + 1, row.getRowNum());
        TextRow text = new TextRow(line, row.stream().map(this::text).toList());
        if (line > skipped && text.extent() > 0) {
          return new TextRow(line, text.cells().subList(0, text.extent()));
        }
      }
      return null;
    } catch (RuntimeException e) {
      throw Limits.damaged(FORMAT, e);
    }
  }

  private String text(@Nullable Cell cell) {
    if (cell != null
        && cell.getType() == CellType.FORMULA
        && cell.getValue() == null
        && !notedFormula) {
      notedFormula = true;
      notes.add(
          "formulas without a stored result, as in "
              + cell.getAddress()
              + ", were read as empty. A spreadsheet program stores results when it saves.");
    }
    return cells.text(cell);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(workbook);
  }
}
