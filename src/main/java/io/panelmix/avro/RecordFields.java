package io.panelmix.avro;

import io.panelmix.schema.EntityEvent;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/** Picks a few fields by name from a record of any schema, and builds none of the rest. */
public final class RecordFields {
  private final List<String> paths;
  private final Decoder in;
  private final @Nullable Object[] values;

  private RecordFields(List<String> paths, Decoder in) {
    this.paths = paths;
    this.in = in;
    values = new Object[paths.size()];
  }

  /**
   * The value at each path, such as {@code user.id}: null, a String, Long, Double, Boolean or
   * Instant, or else the field's {@link Schema.Type}. Bare Avro is taken for an {@link
   * EntityEvent}.
   *
   * @throws UndecodableException if the bytes are not a record in a known framing
   * @throws RegistryUnavailableException if its schema cannot be fetched just now
   */
  public static @Nullable Object[] read(WireCodec codec, byte[] bytes, List<String> paths) {
    return codec.scanned(
        bytes,
        EntityEvent.class,
        (writer, data) -> {
          RecordFields fields =
              new RecordFields(
                  paths,
                  DecoderFactory.get()
                      .binaryDecoder(data.array(), data.position(), data.remaining(), null));
          try {
            fields.visit("", writer);
          } catch (IOException e) {
            throw new UndecodableException("the record does not fit its schema", e);
          }
          return fields.values;
        });
  }

  private void visit(String path, Schema declared) throws IOException {
    Schema schema = declared.isUnion() ? declared.getTypes().get(in.readIndex()) : declared;
    int index = path.isEmpty() ? -1 : paths.indexOf(path);
    if (index >= 0) {
      values[index] = scalar(schema);
    } else if (schema.getType() == Schema.Type.RECORD) {
      for (Schema.Field field : schema.getFields()) {
        visit(path.isEmpty() ? field.name() : path + "." + field.name(), field.schema());
      }
    } else {
      GenericDatumReader.skip(schema, in);
    }
  }

  private @Nullable Object scalar(Schema schema) throws IOException {
    return switch (schema.getType()) {
      case NULL -> null;
      case STRING -> in.readString();
      case ENUM -> schema.getEnumSymbols().get(in.readEnum());
      case BOOLEAN -> in.readBoolean();
      case INT, LONG -> whole(in.readLong(), schema.getLogicalType());
      case FLOAT -> Double.valueOf(Float.toString(in.readFloat()));
      case DOUBLE -> in.readDouble();
      default -> {
        GenericDatumReader.skip(schema, in);
        yield schema.getType();
      }
    };
  }

  private static Object whole(long value, @Nullable LogicalType type) {
    return switch (type == null ? "" : type.getName().replace("local-", "")) {
      case "date" -> Instant.EPOCH.plus(Duration.ofDays(value));
      case "timestamp-millis" -> Instant.ofEpochMilli(value);
      case "timestamp-micros" -> Instant.ofEpochMilli(Math.floorDiv(value, 1000));
      case "timestamp-nanos" -> Instant.EPOCH.plusNanos(value);
      default -> value;
    };
  }
}
