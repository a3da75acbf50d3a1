package io.panelmix.files.format;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ListCell;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.MessageType;

/** One column of a Parquet file, with a value or a list of values in each row. */
final class ParquetColumn {
  /** The levels that writers put round the items of a list. */
  private static final Set<String> WRAPPERS =
      Set.of("list", "element", "item", "array", "array_element", "bag");

  /** Where pandas keeps the names of rows. */
  private static final String ROW_NAMES = "__index_level_0__";

  private final ColumnDescriptor descriptor;
  private final Function<ColumnReader, String> text;

  /** The definition level from which a list has an item, even if a null one. */
  private final int itemLevel;

  ParquetColumn(MessageType schema, ColumnDescriptor descriptor) {
    this.descriptor = descriptor;
    text = ParquetValues.of(descriptor.getPrimitiveType());
    String[] path = descriptor.getPath();
    itemLevel =
        IntStream.rangeClosed(1, path.length)
            .mapToObj(length -> Arrays.copyOf(path, length))
            .filter(start -> schema.getMaxRepetitionLevel(start) > 0)
            .mapToInt(schema::getMaxDefinitionLevel)
            .findFirst()
            .orElse(-1);
  }

  ColumnDescriptor descriptor() {
    return descriptor;
  }

  String name() {
    String[] path = descriptor.getPath();
    String name =
        IntStream.range(0, path.length)
            .filter(at -> at == 0 || itemLevel < 0 || !WRAPPERS.contains(path[at]))
            .mapToObj(at -> path[at])
            .collect(Collectors.joining("."));
    return name.equals(ROW_NAMES) ? "" : Cells.clean(name);
  }

  /** Reads the cell of the next row. */
  String next(ColumnReader reader) {
    if (itemLevel < 0) {
      return take(reader);
    }
    ListCell.Builder items = new ListCell.Builder();
    long characters = 0;
    do {
      boolean isItem = reader.getCurrentDefinitionLevel() >= itemLevel;
      String item = take(reader);
      if (isItem) {
        items.add(item);
      }
      characters += item.length() + 1;
      if (characters > Limits.RECORD_CHARACTERS || items.size() > Limits.LIST_ITEMS) {
        throw Limits.longList();
      }
    } while (reader.getCurrentRepetitionLevel() > 0);
    return items.build();
  }

  private String take(ColumnReader reader) {
    String value =
        reader.getCurrentDefinitionLevel() == descriptor.getMaxDefinitionLevel()
            ? text.apply(reader)
            : "";
    reader.consume();
    return value;
  }
}
