package io.panelmix.avro;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.schema.PanelSnapshot;
import io.panelmix.schema.PanelSnapshotV2;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.ResolvingDecoder;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;

/** Builds the records of one input, within limits, resolving the writer's schema against ours. */
final class RecordReader<T extends SpecificRecord> {
  private final Class<T> type;
  private final DatumScanner scanner;
  private final List<T> records = new ArrayList<>();
  private final Source source;

  private interface Source {
    Object next(Decoder decoder) throws IOException;
  }

  RecordReader(Class<T> type, Schema writer, WireLimits limits) {
    this.type = type;
    Schema ours = GeneratedData.schemaOf(type);
    // Format 1 would drop what a row has of format 2.
    boolean row =
        TableRowReader.accepts(writer)
            && (type == PanelSnapshotV2.class
                || (type == PanelSnapshot.class && WireFormat.of(writer) == WireFormat.V1));
    // The specification asks for equal names, but Avro's resolver does not compare them.
    if (!row && (writer.getType() != Schema.Type.RECORD || !isNamedAs(writer, ours))) {
      throw new UndecodableException(
          "the writer's schema is for " + quoted(writer.getName()) + ", not " + ours.getName());
    }
    scanner = new DatumScanner(writer, ours, limits);
    try {
      source =
          row
              ? decoder -> TableRowReader.read(writer, ours, decoder)
              : new Resolver(writer, ours)::next;
    } catch (IOException | RuntimeException e) {
      throw mismatch(e);
    }
  }

  /** Adds this many records, which must be all that the cursor holds. */
  void read(Cursor data, int count) {
    Decoder decoder =
        DecoderFactory.get().binaryDecoder(data.array(), data.position(), data.remaining(), null);
    scanner.scan(data, count);
    try {
      for (int record = 0; record < count; record++) {
        records.add(type.cast(source.next(decoder)));
      }
    } catch (IOException | RuntimeException e) {
      throw mismatch(e);
    }
  }

  List<T> records() {
    return records;
  }

  private static boolean isNamedAs(Schema writer, Schema ours) {
    return writer.getName().equals(ours.getName())
        || ours.getAliases().contains(ours.getNamespace() + "." + writer.getName());
  }

  private UndecodableException mismatch(Exception cause) {
    return new UndecodableException("the record does not fit " + type.getSimpleName(), cause);
  }

  /** Goes round Avro's caches, which would keep every sender's schema and the last input. */
  private static final class Resolver extends SpecificDatumReader<Object> {
    private final ResolvingDecoder grammar;

    Resolver(Schema writer, Schema ours) throws IOException {
      super(writer, ours, GeneratedData.MODEL);
      grammar =
          DecoderFactory.get().resolvingDecoder(Schema.applyAliases(writer, ours), ours, null);
    }

    Object next(Decoder decoder) throws IOException {
      grammar.configure(decoder);
      Object record = read(null, getExpected(), grammar);
      grammar.drain();
      return record;
    }
  }
}
