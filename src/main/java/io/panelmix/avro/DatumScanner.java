package io.panelmix.avro;

import io.panelmix.schema.PanelSnapshot;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.apache.avro.Schema;

/**
 * Walks the records of one input without building them. Avro allocates whatever a length claims, so
 * it only gets bytes that have passed here. The work is linear in the input: values that take no
 * bytes, such as nulls and empty records, are allowed only in proportion to those that do.
 */
final class DatumScanner {
  private static final int FREE_VALUES = 10_000;
  private static final int VALUES_PER_BYTE = 4;

  // Heap estimates, in bytes, with compressed references.
  private static final int REFERENCE = 4;
  private static final int BOXED = 16;
  private static final int HOLDER = 48;
  private static final int CACHED_INTS = 128;

  private static final Schema STRING = Schema.create(Schema.Type.STRING);

  private final Schema writer;
  private final WireLimits limits;
  private final int sharedInts;
  private final boolean snapshot;
  private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
  private final CharBuffer scratch = CharBuffer.allocate(256);
  private long valuesLeft = FREE_VALUES;
  private long heapBytes;

  DatumScanner(Schema writer, Schema ours, WireLimits limits) {
    this.writer = writer;
    this.limits = limits;
    snapshot = ours.getName().startsWith(PanelSnapshot.class.getSimpleName());
    // Java shares small Integers, but under another writer's schema they may become Doubles.
    sharedInts = WireFormat.versionsOf(ours).contains(writer) ? CACHED_INTS : 0;
  }

  /** Checks that the bytes are exactly this many records. It uses up the cursor. */
  void scan(Cursor in, long records) {
    valuesLeft += (long) VALUES_PER_BYTE * in.remaining();

    for (long record = 0; record < records; record++) {
      count(HOLDER);
      Schema type = writer.isUnion() ? branch(writer.getTypes(), in) : writer;
      for (Schema.Field field : type.isNullable() ? List.<Schema.Field>of() : type.getFields()) {
        long items = value(field.schema(), in);
        if (snapshot) {
          checkItems(field.name().toLowerCase(Locale.ROOT), items);
        }
      }
    }
    if (in.remaining() > 0) {
      throw new UndecodableException(
          in.remaining() + " bytes are left over, so they were not written with this schema");
    }
    // Last, so that a broken record or one with too many series is called that under any heap.
    limits.checkHeap(heapBytes);
  }

  private void checkItems(String field, long items) {
    long limit =
        switch (field) {
          case "series" -> limits.maxSeries();
          case "states" -> limits.maxStates();
          default -> Long.MAX_VALUE;
        };
    if (items > limit) {
      throw new OverLimitException(
          "the snapshot has " + items + " " + field + ", past the limit of " + limit);
    }
  }

  /** Passes over a value, and gives its number of items if it is an array or a map. */
  private long value(Schema schema, Cursor in) {
    return switch (schema.getType()) {
      case UNION -> value(branch(schema.getTypes(), in), in);
      case ARRAY -> avroBlocks(List.of(schema.getElementType()), in);
      case MAP -> avroBlocks(List.of(STRING, schema.getValueType()), in);
      case RECORD -> fields(schema.getFields(), in);
      default -> {
        count(primitive(schema, in));
        yield 0;
      }
    };
  }

  private long fields(List<Schema.Field> fields, Cursor in) {
    count(BOXED);
    for (Schema.Field field : fields) {
      value(field.schema(), in);
    }
    return 0;
  }

  private long avroBlocks(List<Schema> item, Cursor in) {
    count(HOLDER);
    long items = 0;
    for (long stated = in.readInt(); stated != 0; stated = in.readInt()) {
      // A negative count comes with a size, by which Avro skips: the two must agree.
      Cursor avroBlock = stated < 0 ? in.take(in.readLong()) : in;
      for (long left = Math.abs(stated); left > 0; left--) {
        for (int part = 0; part < item.size(); part++) {
          value(item.get(part), avroBlock);
        }
      }
      if (stated < 0 && avroBlock.remaining() > 0) {
        throw new UndecodableException("a block's size does not match its items");
      }
      items += Math.abs(stated);
    }
    return items;
  }

  private static Schema branch(List<Schema> branches, Cursor in) {
    return branches.get(index("union branch", branches.size(), in));
  }

  /** Passes over a value with no parts, and gives the heap that it needs. */
  private long primitive(Schema schema, Cursor in) {
    switch (schema.getType()) {
      case BYTES -> {
        return HOLDER + (long) in.take(in.readLong()).remaining();
      }
      case STRING -> {
        long length = in.readLong();
        checkUtf8(in.take(length).buffer());
        // Once as it is read, and once as the String that a mapping makes of it.
        return 2 * (HOLDER + length);
      }
      case INT -> {
        return Math.abs((long) in.readInt()) < sharedInts ? 0 : BOXED;
      }
      case NULL -> {
        return 0;
      }
      case LONG -> in.readLong();
      case ENUM -> index("enum symbol", schema.getEnumSymbols().size(), in);
      case BOOLEAN -> in.skip(1);
      case FLOAT -> in.skip(Float.BYTES);
      case DOUBLE -> in.skip(Double.BYTES);
      default -> in.skip(schema.getFixedSize());
    }
    return BOXED;
  }

  /** Avro would put U+FFFD for bad bytes, and so change an id without a word. */
  private void checkUtf8(ByteBuffer text) {
    CoderResult result;
    utf8.reset();
    do {
      result = utf8.decode(text, scratch.clear(), true);
    } while (result.isOverflow());
    if (result.isError()) {
      throw new UndecodableException("a string is not UTF-8");
    }
  }

  private static int index(String what, int choices, Cursor in) {
    int index = in.readInt();
    if (index < 0 || index >= choices) {
      throw new UndecodableException("there is no " + what + " " + index + " among " + choices);
    }
    return index;
  }

  private void count(long bytes) {
    heapBytes += REFERENCE + bytes;
    if (--valuesLeft < 0) {
      throw new UndecodableException("the input claims far more values than it has bytes");
    }
  }
}
