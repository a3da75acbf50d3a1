package io.panelmix.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.analysis.Settings;
import io.panelmix.model.GammaPrior;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.PanelSnapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writers whose schema has less, or more, than ours. Avro's own encoders write their bytes. */
class SchemaEvolutionTest {
  private static final String SMALLER =
      """
      {"type": "record", "name": "PanelSnapshot", "namespace": "io.panelmix.schema", "fields": [
        {"name": "states", "type": {"type": "array", "items": "string"}},
        {"name": "panelId", "type": "string"},
        {"name": "series", "type": {"type": "array", "items":
          {"type": "record", "name": "SnapshotSeries", "fields": [
            {"name": "id", "type": "string"},
            {"name": "values", "type": {"type": "array", "items": "int"}}]}}}
        %s]}
      """;
  private static final String PANEL =
      """
      {"panelId": "p", "states": ["a", "b"], "series": [{"id": "s", "values": [0, 1, -1, 1, 1]}] %s}
      """;
  private static final String NEW_FIELDS =
      """
      , {"name": "tags", "type": {"type": "map", "values": {"type": "array", "items": "float"}}},
        {"name": "model", "type": {"type": "record", "name": "SnapshotModel", "fields": [
          {"name": "discount", "type": "double"}, {"name": "gamma", "type": "int"}]}},
        {"name": "sampling", "type": {"type": "record", "name": "SnapshotSampling", "fields": [
          {"name": "require", "type":
            {"type": "enum", "name": "RequiredGuarantee", "symbols": ["AUDITED", "COALESCED"]}}]}}
      """;
  private static final String NEW_VALUES =
      """
      , "tags": {"x": [1.5]}, "model": {"discount": 0.5, "gamma": 3}, "sampling": {"require": "%s"}
      """;

  @TempDir Path folder;

  @Test
  void anOlderWriterGetsTheDefaults() throws IOException {
    for (Snapshot snapshot : inEveryFraming(record("", ""))) {
      assertThat(snapshot.panel().counts(0)).containsExactly(0, 1, 0, 1);
      assertThat(snapshot.snapshotId()).isEmpty();
      assertThat(snapshot.settings()).usingRecursiveComparison().isEqualTo(Settings.defaults());
    }
  }

  @Test
  void aNewerWritersFieldsAreSkipped() throws IOException {
    GenericRecord record = record(NEW_FIELDS, NEW_VALUES.formatted("COALESCED"));
    for (Snapshot snapshot : inEveryFraming(record)) {
      assertThat(snapshot.panel().counts(0)).containsExactly(0, 1, 0, 1);
      assertThat(snapshot.settings().model().gamma()).isEqualTo(GammaPrior.fixed(3));
      assertThat(snapshot.settings().required().orElseThrow()).hasToString("COALESCED");
    }
  }

  @Test
  void anUnknownGuaranteeIsRefusedRatherThanDropped() throws IOException {
    GenericRecord record = record(NEW_FIELDS, NEW_VALUES.formatted("AUDITED"));
    assertThatThrownBy(() -> inEveryFraming(record))
        .isInstanceOf(UndecodableException.class)
        .hasMessageContaining("AUDITED");
  }

  @Test
  void aMissingRequiredFieldIsNamed() throws IOException {
    GenericRecord record =
        parse(
            SMALLER.formatted("").replace("states", "x"),
            PANEL.formatted("").replace("states", "x"));
    assertThatThrownBy(() -> inEveryFraming(record))
        .isInstanceOf(UndecodableException.class)
        .hasMessageContaining("states");
  }

  @Test
  void aBadFolderOrFileIsNamed() throws IOException {
    assertThatThrownBy(() -> SchemaFolder.read(folder.resolve("absent")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("absent");
    Files.writeString(folder.resolve("broken.avsc"), "{");
    assertThatThrownBy(() -> SchemaFolder.read(folder))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("broken.avsc");
  }

  private List<Snapshot> inEveryFraming(GenericRecord record) throws IOException {
    Schema schema = record.getSchema();
    Files.writeString(folder.resolve("other.avsc"), schema.toString());
    byte[] single = new BinaryMessageEncoder<>(new GenericData(), schema).encode(record).array();
    try (FakeRegistry server = new FakeRegistry()) {
      WireCodec codec =
          new WireCodec(
              WireLimits.defaults(),
              SchemaFolder.read(folder),
              new SchemaRegistry(server.url(), RegistryAuth.NONE));
      byte[] bare = Arrays.copyOfRange(single, 10, single.length);
      return Stream.of(
              single,
              Bytes.confluent(server.add(schema), bare),
              Bytes.container(schema.toString(), "null", bare))
          .map(bytes -> codec.decode(bytes, PanelSnapshot.class))
          .map(read -> SnapshotMapping.fromRecord(read, Settings.defaults()))
          .toList();
    }
  }

  private static GenericRecord record(String fields, String values) throws IOException {
    return parse(SMALLER.formatted(fields), PANEL.formatted(values));
  }

  private static GenericRecord parse(String schemaJson, String json) throws IOException {
    Schema schema = new Schema.Parser().parse(schemaJson);
    return new GenericDatumReader<GenericRecord>(schema)
        .read(null, DecoderFactory.get().jsonDecoder(schema, json));
  }
}
