package io.panelmix.files.format;

import io.panelmix.files.table.TableSource;
import io.panelmix.files.text.TextRow;
import io.panelmix.panel.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.io.IOUtils;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** The rows of a Parquet file, a row group at a time. The line of a row is its number. */
final class ParquetRows implements TableSource {
  private static final String FORMAT = "Parquet";

  /** No layout keeps less of a row, so a file with more rows than that allows cannot fit. */
  private static final int LEAST_BYTES_A_ROW = 16;

  private final ParquetFileReader file;
  private final MessageType schema;
  private final List<ParquetColumn> columns;
  private List<ColumnReader> readers = List.of();
  private int nextGroup;
  private long leftInGroup;
  private int line = -1;

  private ParquetRows(ParquetFileReader file) {
    this.file = file;
    schema = file.getFileMetaData().getSchema();
    if (schema.getPaths().stream().anyMatch(path -> path.length > Limits.DEPTH)) {
      throw Limits.tooDeep();
    }
    if (schema.getPaths().size() > Limits.COLUMNS) {
      throw Limits.tooWide();
    }
    long heap = Runtime.getRuntime().maxMemory();
    if (file.getRecordCount() > Math.min(Integer.MAX_VALUE, heap / LEAST_BYTES_A_ROW)) {
      throw new InvalidInputException(
          "the file has "
              + file.getRecordCount()
              + " rows, past the limit of what a heap of "
              + (heap >> 20)
              + " MiB holds. Give Java more, or split the file.");
    }
    // Lists of lists are neither values nor series. Row names go first, as in a CSV export.
    columns =
        schema.getColumns().stream()
            .filter(column -> column.getMaxRepetitionLevel() <= 1)
            .map(column -> new ParquetColumn(schema, column))
            .sorted(Comparator.comparing(column -> !column.name().isEmpty()))
            .toList();
  }

  static TableSource open(Path path) {
    ParquetFileReader file = null;
    try {
      ParquetReadOptions options =
          ParquetReadOptions.builder(new PlainParquetConfiguration())
              .withCodecFactory(new ParquetCodecs(Files.size(path)))
              .withPageChecksumVerification(true)
              .build();
      file =
          ParquetFileReader.open(
              new LocalInputFile(path) {
                @Override
                public String toString() {
                  return "it";
                }
              },
              options);
      return new ParquetRows(file);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      IOUtils.closeQuietly(file);
      // The library builds the schema by recursion, before its depth can be checked.
      throw e instanceof StackOverflowError ? Limits.tooDeep() : Limits.damaged(FORMAT, e);
    }
  }

  @Override
  public Shape shape() {
    return Shape.RECORDS;
  }

  @Override
  public @Nullable TextRow next() {
    if (line < 0) {
      line = 0;
      return columns.isEmpty() || file.getRecordCount() == 0
          ? null
          : new TextRow(1, columns.stream().map(ParquetColumn::name).toList());
    }
    try {
      while (leftInGroup > 0 || openGroup()) {
        leftInGroup--;
        List<String> cells = new ArrayList<>(columns.size());
        for (int at = 0; at < columns.size(); at++) {
          cells.add(columns.get(at).next(readers.get(at)));
        }
        TextRow row = new TextRow(++line, cells);
        if (row.extent() > 0) {
          return row;
        }
      }
      return null;
    } catch (IOException | RuntimeException e) {
      throw Limits.damaged(FORMAT, e);
    }
  }

  private boolean openGroup() throws IOException {
    readers = List.of();
    List<BlockMetaData> groups = file.getRowGroups();
    while (nextGroup < groups.size() && groups.get(nextGroup).getRowCount() <= 0) {
      nextGroup++;
    }
    if (nextGroup == groups.size()) {
      return false;
    }
    // Asked by index, the library does not hold on to the group before.
    PageReadStore group = file.readRowGroup(nextGroup++);
    ColumnReadStore store =
        new ColumnReadStoreImpl(
            group,
            new DummyRecordConverter(schema).getRootConverter(),
            schema,
            file.getFileMetaData().getCreatedBy());
    readers = columns.stream().map(column -> store.getColumnReader(column.descriptor())).toList();
    leftInGroup = group.getRowCount();
    return true;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(file);
  }
}
