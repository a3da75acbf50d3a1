package io.panelmix.avro;

import static io.panelmix.panel.UserText.quoted;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.Decoder;
import org.jspecify.annotations.Nullable;

/**
 * Reads a record whose schema a tool made from a table. Avro's rules would refuse such a schema or
 * drop its fields: it has the tool's names, may have its fields in capitals, makes every field
 * nullable, and has strings for enums and longs for ints. The bytes must have been scanned.
 */
final class TableRowReader {
  private static final Set<String> DEFAULT_NAMES =
      Set.of("record", "KsqlDataSourceSchema", "ConnectDefault", "topLevelRecord");
  private static final String FLINK = "org.apache.flink.avro.generated.";

  private final Decoder in;

  private TableRowReader(Decoder in) {
    this.in = in;
  }

  /** Whether the schema has the name that Flink, ksqlDB, Connect or Spark gives by default. */
  static boolean accepts(Schema writer) {
    Schema row = withoutNull(writer);
    return row.getType() == Schema.Type.RECORD
        && (DEFAULT_NAMES.contains(row.getName()) || row.getFullName().startsWith(FLINK));
  }

  static Object read(Schema writer, Schema ours, Decoder in) throws IOException {
    Object record = new TableRowReader(in).value(writer, ours, "the record");
    if (record == null) {
      throw new UndecodableException("the record is null");
    }
    return record;
  }

  /** Whether the writer has a field, at any depth, that the later schema adds to the earlier. */
  static boolean usesAdded(Schema writer, Schema earlier, Schema later) {
    if (Stream.of(writer, later)
        .anyMatch(type -> withoutNull(type).getType() != Schema.Type.RECORD)) {
      return false;
    }
    for (Schema.Field field : withoutNull(writer).getFields()) {
      Schema.Field before = fieldOf(withoutNull(earlier), field.name());
      Schema.Field after = fieldOf(withoutNull(later), field.name());
      if (after != null
          && (before == null || usesAdded(field.schema(), before.schema(), after.schema()))) {
        return true;
      }
    }
    return false;
  }

  /** The one type of a union with null; any other schema as it is. */
  static Schema withoutNull(Schema schema) {
    List<Schema> types = branches(schema).stream().filter(type -> !type.isNullable()).toList();
    return types.size() == 1 ? types.get(0) : schema;
  }

  private @Nullable Object value(Schema writer, Schema ours, String name) throws IOException {
    if (writer.isUnion()) {
      return value(writer.getTypes().get(in.readIndex()), ours, name);
    }
    if (writer.getType() == Schema.Type.NULL) {
      return null;
    }
    Schema type = branchFor(writer.getType(), ours, name);
    return switch (writer.getType()) {
      case RECORD -> record(writer, type);
      case ARRAY -> items(writer.getElementType(), type.getElementType(), name);
      case ENUM -> text(writer.getEnumSymbols().get(in.readEnum()), type, name);
      case STRING -> text(in.readString(), type, name);
      case BOOLEAN -> in.readBoolean();
      case FLOAT -> (double) in.readFloat();
      case DOUBLE -> in.readDouble();
      default -> whole(in.readLong(), writer, type, name);
    };
  }

  private IndexedRecord record(Schema writer, Schema ours) throws IOException {
    IndexedRecord record = (IndexedRecord) GeneratedData.MODEL.newRecord(null, ours);
    @Nullable Object[] values = new Object[ours.getFields().size()];
    for (Schema.Field given : writer.getFields()) {
      Schema.Field field = fieldOf(ours, given.name());
      if (field == null) {
        GenericDatumReader.skip(given.schema(), in);
      } else if (values[field.pos()] == null) {
        values[field.pos()] = value(given.schema(), field.schema(), field.name());
      } else {
        throw new UndecodableException(field.name() + " is given twice, in different cases");
      }
    }
    for (Schema.Field field : ours.getFields()) {
      Object value = values[field.pos()];
      if (value == null && !field.hasDefaultValue()) {
        throw new UndecodableException(field.name() + " is missing or null");
      }
      record.put(field.pos(), value == null ? GeneratedData.MODEL.defaultOf(field) : value);
    }
    return record;
  }

  private List<@Nullable Object> items(Schema writer, Schema ours, String name) throws IOException {
    List<@Nullable Object> items = new ArrayList<>();
    for (long left = in.readArrayStart(); left > 0; left = left > 1 ? left - 1 : in.arrayNext()) {
      Object item = value(writer, ours, name);
      if (item == null && !ours.isNullable()) {
        throw new UndecodableException(name + " holds a null");
      }
      items.add(item);
    }
    return items;
  }

  private static Object text(String text, Schema ours, String name) {
    if (ours.getType() == Schema.Type.STRING) {
      return text;
    }
    if (!ours.hasEnumSymbol(text)) {
      throw new UndecodableException(
          name + " is " + quoted(text) + ", not one of " + ours.getEnumSymbols());
    }
    return GeneratedData.MODEL.createEnum(text, ours);
  }

  private static Object whole(long number, Schema writer, Schema ours, String name) {
    if (ours.getLogicalType() != null) {
      String unit = String.valueOf(writer.getProp("logicalType"));
      if (unit.equals("date")) {
        return Instant.EPOCH.plus(Duration.ofDays(number));
      }
      return Instant.ofEpochMilli(
          number / (unit.endsWith("micros") ? 1000 : unit.endsWith("nanos") ? 1_000_000 : 1));
    }
    if (ours.getType() == Schema.Type.INT && number != (int) number) {
      throw new UndecodableException(name + " is " + number + ", which does not fit an int");
    }
    return switch (ours.getType()) {
      case INT -> Integer.valueOf((int) number);
      case LONG -> Long.valueOf(number);
      default -> Double.valueOf((double) number);
    };
  }

  private static Schema branchFor(Schema.Type writer, Schema ours, String name) {
    for (Schema branch : branches(ours)) {
      if (fits(writer, branch.getType())) {
        return branch;
      }
    }
    throw new UndecodableException(name + " cannot be of the type " + writer.getName());
  }

  private static boolean fits(Schema.Type writer, Schema.Type ours) {
    return switch (writer) {
      case ENUM, STRING -> ours == Schema.Type.ENUM || ours == Schema.Type.STRING;
      case INT, LONG ->
          ours == Schema.Type.INT || ours == Schema.Type.LONG || ours == Schema.Type.DOUBLE;
      case FLOAT -> ours == Schema.Type.DOUBLE;
      default -> writer == ours;
    };
  }

  private static Schema.@Nullable Field fieldOf(Schema record, String name) {
    for (Schema.Field field : record.getFields()) {
      if (field.name().equalsIgnoreCase(name)) {
        return field;
      }
    }
    return null;
  }

  private static List<Schema> branches(Schema schema) {
    return schema.isUnion() ? schema.getTypes() : List.of(schema);
  }
}
