package io.panelmix.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.Api;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Turns the records of {@code io.panelmix.schema} into bytes and back. Safe for many threads.
 *
 * <p>The first byte tells the framings apart. Every record begins with a string that is not empty,
 * so bare Avro begins with an even byte above 0; single-object encoding begins with {@code C3}, a
 * container with {@code 4F}, and the Confluent format with {@code 00} or {@code 01}.
 */
@Api
public final class WireCodec {

  private static final short SINGLE_OBJECT_MAGIC = (short) 0xC301;

  private static final int SINGLE_OBJECT_HEADER = Short.BYTES + Long.BYTES;
  private static final Map<Schema, Long> OUR_FINGERPRINTS = new ConcurrentHashMap<>();
  private static final Map<Schema, Long> PYTHON_FINGERPRINTS = new ConcurrentHashMap<>();

  private final WireLimits limits;
  private final Map<Long, Schema> extraSchemas = new HashMap<>();
  private final @Nullable SchemaRegistry registry;

  /**
   * A codec with limits and sources of writer schemas.
   *
   * @param extraSchemas older or newer schemas that single-object fingerprints may name
   * @param registry needed only for the Confluent format
   */
  public WireCodec(
      WireLimits limits, List<Schema> extraSchemas, @Nullable SchemaRegistry registry) {
    this.limits = limits;
    this.registry = registry;
    for (Schema schema : extraSchemas) {
      this.extraSchemas.put(
          SchemaNormalization.parsingFingerprint64(schema), WriterSchemas.checked(schema));
    }
  }

  /** The default limits, this version's schemas, and no registry. */
  public static WireCodec defaults() {
    return new WireCodec(WireLimits.defaults(), List.of(), null);
  }

  /** The record in Avro's single-object encoding. */
  public static byte[] singleObject(SpecificRecord record) {
    ByteBuffer header = ByteBuffer.allocate(SINGLE_OBJECT_HEADER).putShort(SINGLE_OBJECT_MAGIC);
    header.order(ByteOrder.LITTLE_ENDIAN).putLong(fingerprint(record.getSchema()));
    return write(header.array(), record);
  }

  /**
   * The record as the value for a topic. The Confluent format registers its schema under the
   * subject {@code <topic>-value}.
   *
   * @throws RegistryUnavailableException if the registry gives no id for the schema
   */
  public byte[] encode(SpecificRecord record, Framing framing, String topic) {
    if (framing == Framing.SINGLE_OBJECT) {
      return singleObject(record);
    }
    return write(SchemaReference.prefix(idOf(record.getSchema(), topic)), record);
  }

  /**
   * Asks the registry now for what {@link #encode} will need, so that encoding cannot fail later.
   *
   * @throws RegistryUnavailableException if the registry gives no id for the schema
   */
  public void prepare(Class<? extends SpecificRecord> type, Framing framing, String topic) {
    if (framing == Framing.CONFLUENT) {
      idOf(GeneratedData.schemaOf(type), topic);
    }
  }

  /**
   * The one record in these bytes, in any framing. A class of format 2 also reads format 1, unless
   * the bytes are bare Avro.
   *
   * @throws UndecodableException if they are not such a record
   * @throws OverLimitException if they are past a limit
   * @throws RegistryUnavailableException if their schema cannot be fetched just now
   */
  public <T extends SpecificRecord> T decode(byte[] bytes, Class<T> type) {
    return this.<T>decode(bytes, type, writer -> type);
  }

  /** With the class chosen by the writer's schema, which for bare Avro is that of {@code type}. */
  <T extends SpecificRecord> T decode(
      byte[] bytes, Class<? extends T> type, Function<Schema, Class<? extends T>> typeFor) {
    return unframe(bytes, type, (writer, in) -> read(typeFor.apply(writer), writer, in));
  }

  /** Hands a record of any schema to a reader, once its bytes are known to be sound. */
  <T> T scanned(
      byte[] bytes, Class<? extends SpecificRecord> bare, BiFunction<Schema, Cursor, T> reader) {
    return unframe(
        bytes,
        bare,
        (writer, in) -> {
          if (writer.getType() != Schema.Type.RECORD) {
            throw new UndecodableException("the writer's schema is not that of a record");
          }
          Cursor data = new Cursor(in.array());
          data.skip(in.position());
          new DatumScanner(writer, GeneratedData.schemaOf(bare), limits)
              .scan(data.take(in.remaining()), 1);
          return reader.apply(writer, in);
        });
  }

  private <T> T unframe(
      byte[] bytes, Class<? extends SpecificRecord> type, BiFunction<Schema, Cursor, T> reader) {
    limits.checkBytes(bytes.length);
    if (bytes.length == 0) {
      throw new UndecodableException("the value is empty");
    }
    if (Container.startsWithMagic(bytes)) {
      return readOnlyRecord(new Container(bytes, limits), reader);
    }
    Cursor in = new Cursor(bytes);
    if (bytes.length >= SINGLE_OBJECT_HEADER && in.buffer().getShort() == SINGLE_OBJECT_MAGIC) {
      ByteBuffer header = in.take(SINGLE_OBJECT_HEADER).buffer().order(ByteOrder.LITTLE_ENDIAN);
      Schema writer = fingerprinted(header.getLong(Short.BYTES), type);
      return reader.apply(writer, in);
    }
    SchemaReference reference = SchemaReference.startOf(bytes);
    if (reference != null) {
      in.skip(reference.length());
      Schema writer = registered(reference);
      return reader.apply(writer, in);
    }
    return readBare(type, in, reader);
  }

  static boolean isBare(byte[] bytes) {
    return bytes.length > 0 && bytes[0] != 0 && bytes[0] % 2 == 0;
  }

  private static <T> T readOnlyRecord(Container container, BiFunction<Schema, Cursor, T> reader) {
    Schema writer = container.schema();
    List<T> read = new ArrayList<>();
    container.forEachAvroBlock(
        (data, records) -> {
          if (records > 1 || !read.isEmpty()) {
            throw new UndecodableException("the container holds several records, not one");
          }
          read.add(reader.apply(writer, data));
        });
    if (read.isEmpty()) {
      throw new UndecodableException("the container holds no record");
    }
    return read.get(0);
  }

  private static <T> T readBare(
      Class<? extends SpecificRecord> type, Cursor in, BiFunction<Schema, Cursor, T> reader) {
    try {
      return reader.apply(GeneratedData.schemaOf(type), in);
    } catch (UndecodableException e) {
      throw new UndecodableException(
          "the value has no single-object, Confluent or container header, and is not a bare Avro "
              + type.getSimpleName(),
          e);
    }
  }

  private <T extends SpecificRecord> T read(Class<T> type, Schema writer, Cursor in) {
    RecordReader<T> reader = new RecordReader<>(type, writer, limits);
    reader.read(in, 1);
    return reader.records().get(0);
  }

  private Schema fingerprinted(long fingerprint, Class<? extends SpecificRecord> type) {
    Schema ours = GeneratedData.schemaOf(type);
    Schema writer =
        WireFormat.versionsOf(ours).stream()
            .filter(
                known ->
                    fingerprint == fingerprint(known)
                        || fingerprint
                            == PYTHON_FINGERPRINTS.computeIfAbsent(
                                known, WireCodec::pythonFingerprint))
            .findFirst()
            .orElse(extraSchemas.get(fingerprint));
    if (writer == null) {
      throw new UndecodableException(
          "the schema fingerprint %s is not that of this version's %s; if it is another version's,"
                  .formatted(
                      HexFormat.of().toHexDigits(Long.reverseBytes(fingerprint)), ours.getName())
              + " add that schema to the folder of extra schemas");
    }
    return writer;
  }

  private int idOf(Schema ours, String topic) {
    if (registry == null) {
      throw new IllegalStateException("the Confluent format needs a schema registry");
    }
    // A registry that checks compatibility takes format 2 after format 1, but not the other way.
    Schema first = WireFormat.versionsOf(ours).get(0);
    int id = registry.idOf(topic + "-value", first);
    return first.equals(ours) ? id : registry.idOf(topic + "-value", ours);
  }

  private Schema registered(SchemaReference reference) {
    if (registry == null) {
      throw new UndecodableException(
          "the value begins like the Confluent format, with "
              + reference
              + ", but no schema registry is configured");
    }
    return registry.schemaOf(reference);
  }

  private static long fingerprint(Schema ours) {
    return OUR_FINGERPRINTS.computeIfAbsent(ours, SchemaNormalization::parsingFingerprint64);
  }

  /** Python's avro 1.11 leaves the timestamp's braces in the canonical form, against the rules. */
  private static long pythonFingerprint(Schema ours) {
    String time = "{\"name\":\"time\",\"type\":[\"null\",";
    String form =
        SchemaNormalization.toParsingForm(ours)
            .replace(time + "\"long\"", time + "{\"type\":\"long\"}");
    return SchemaNormalization.fingerprint64(form.getBytes(UTF_8));
  }

  private static byte[] write(byte[] header, SpecificRecord record) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(header);
    Encoder encoder = EncoderFactory.get().binaryEncoder(out, null);
    try {
      new SpecificDatumWriter<>(record.getSchema(), GeneratedData.MODEL).write(record, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }
}
