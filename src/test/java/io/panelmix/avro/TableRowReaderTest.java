package io.panelmix.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.analysis.Settings;
import io.panelmix.model.GammaPrior;
import io.panelmix.sampler.Guarantee;
import io.panelmix.schema.PanelSnapshot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecordBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Schemas as tools derive them from a table. Avro's own encoder writes their bytes. */
class TableRowReaderTest {
  private static final String ROW =
      """
      {"type": "record", "name": "%s", "fields": [
        {"name": "PANELID", "type": ["null", "string"]},
        {"name": "snapshotId", "type": ["null", "string"]},
        {"name": "time", "type": {"type": "long", "logicalType": "timestamp-micros"}},
        {"name": "note", "type": {"type": "map", "values": "string"}},
        {"name": "STATES", "type": {"type": "array", "items": ["null", "string"]}},
        {"name": "SERIES", "type": {"type": "array", "items": {"type": "record", "name": "s", "fields": [
          {"name": "ID", "type": "string"},
          {"name": "VALUES", "type": {"type": "array", "items": ["null", "long"]}}]}}},
        {"name": "MODEL", "type": {"type": "record", "name": "m", "fields": [
          {"name": "GAMMA", "type": "int"}, {"name": "%s", "type": "boolean"}]}},
        {"name": "sampling", "type": {"type": "record", "name": "t", "fields": [
          {"name": "require", "type": "string"}]}}]}
      """;
  private static final String VALUE =
      """
      {"PANELID": {"string": "p"}, "snapshotId": null, "time": 5000000, "note": {"k": "v"},
       "STATES": [{"string": "a"}, {"string": "b"}],
       "SERIES": [{"ID": "s", "VALUES": [{"long": 0}, {"long": 1}, null, {"long": 1}, {"long": 1}]}],
       "MODEL": {"GAMMA": 3, "other": true}, "sampling": {"require": "PERFECT"}}
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "record",
        "org.apache.flink.avro.generated.record",
        "io.confluent.ksql.avro_schemas.KsqlDataSourceSchema",
        "io.confluent.connect.avro.ConnectDefault"
      })
  void aRowUnderAToolsDefaultNameIsASnapshot(String name) throws IOException {
    SpecificRecordBase record = decode(bytes(ROW.formatted(name, "other"), VALUE));
    Snapshot snapshot = WireFormat.toSnapshot(record, Settings.defaults());

    assertThat(record).isInstanceOf(PanelSnapshot.class);
    assertThat(snapshot.panelId()).isEqualTo("p");
    assertThat(snapshot.snapshotId()).isEmpty();
    assertThat(snapshot.time()).isEqualTo(Instant.ofEpochSecond(5));
    assertThat(snapshot.panel().counts(0)).containsExactly(0, 1, 0, 1);
    assertThat(snapshot.settings().model().gamma()).isEqualTo(GammaPrior.fixed(3));
    assertThat(snapshot.settings().required()).contains(Guarantee.PERFECT);
  }

  @Test
  void aNullableRowWithAnOptionOfFormatTwoKeepsIt() throws IOException {
    byte[] bytes =
        bytes(
            "[\"null\", " + ROW.formatted("record", "FREEWEIGHTS") + "]",
            "{\"record\": " + VALUE.replace("other", "FREEWEIGHTS") + "}");

    assertThat(
            WireFormat.toSnapshot(decode(bytes), Settings.defaults())
                .settings()
                .model()
                .freeWeights())
        .isTrue();
    assertThatThrownBy(() -> WireCodec.defaults().decode(bytes, PanelSnapshot.class))
        .isInstanceOf(UndecodableException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      PERFECT         | AUDITED              | AUDITED
      {"string": "p"} | null                 | panelId is missing
      {"string": "a"} | null                 | states holds a null
      {"long": 0}     | {"long": 4294967296} | does not fit an int
      """)
  void whatCannotBeKeptIsRefused(String old, String replacement, String words) throws IOException {
    byte[] bytes = bytes(ROW.formatted("record", "other"), VALUE.replace(old, replacement));

    assertThatThrownBy(() -> decode(bytes))
        .isInstanceOf(UndecodableException.class)
        .hasMessageContaining(words);
  }

  @Test
  void anyOtherNameIsStillRefused() throws IOException {
    byte[] bytes = bytes(ROW.formatted("Order", "other"), VALUE);

    assertThatThrownBy(() -> decode(bytes)).hasMessageContaining("'Order'");
  }

  private static SpecificRecordBase decode(byte[] bytes) {
    return WireFormat.decodeSnapshot(WireCodec.defaults(), bytes);
  }

  private static byte[] bytes(String schemaJson, String json) throws IOException {
    Schema schema = new Schema.Parser().parse(schemaJson);
    Object row =
        new GenericDatumReader<>(schema).read(null, DecoderFactory.get().jsonDecoder(schema, json));
    ByteArrayOutputStream bare = new ByteArrayOutputStream();
    new GenericDatumWriter<>(schema)
        .write(row, EncoderFactory.get().directBinaryEncoder(bare, null));
    return Bytes.container(schemaJson, "null", bare.toByteArray());
  }
}
