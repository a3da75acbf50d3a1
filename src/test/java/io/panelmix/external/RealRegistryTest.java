package io.panelmix.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.analysis.Settings;
import io.panelmix.avro.Framing;
import io.panelmix.avro.RegistryAuth;
import io.panelmix.avro.RegistryUnavailableException;
import io.panelmix.avro.SchemaHeaders;
import io.panelmix.avro.SchemaRegistry;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.SnapshotMapping;
import io.panelmix.avro.UndecodableException;
import io.panelmix.avro.WireCodec;
import io.panelmix.avro.WireFormat;
import io.panelmix.avro.WireLimits;
import io.panelmix.schema.ClusteringSummaryV2;
import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DrawBatchV2;
import io.panelmix.schema.PanelSnapshot;
import io.panelmix.schema.PanelSnapshotV2;
import io.panelmix.schema.ScoringModel;
import io.panelmix.support.Panels;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The registry client against Apicurio. Outages and credentials need the scripted stand-in. */
@Tag("long")
class RealRegistryTest {
  private static final Snapshot SNAPSHOT =
      new Snapshot(
          "wages", "", null, Panels.ofWords(3, "aab.ca", "bbbc"), Settings.defaults(), false);
  private static final PanelSnapshot FIRST = SnapshotMapping.toRecord(SNAPSHOT);
  private static final PanelSnapshotV2 SECOND = SnapshotMapping.toRecordV2(SNAPSHOT);

  private static Apicurio registry;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    registry = new Apicurio(folder);
    registry.awaitReady();
    registry.requireBackwardCompatibility();
  }

  @AfterAll
  static void stop() {
    if (registry != null) {
      registry.close();
    }
  }

  @Test
  void whatOneClientWritesAnotherReadsAndRegistersNoMore() throws Exception {
    for (SpecificRecord record : List.of(FIRST, SECOND, FIRST, SECOND)) {
      byte[] value = codec(registry.url()).encode(record, Framing.CONFLUENT, "both.formats");
      assertThat(WireFormat.decodeSnapshot(codec(registry.url()), value)).isEqualTo(record);
    }
    assertThat(registry.versionCount("both.formats-value")).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        ClusteringSummaryV2.class,
        DrawBatchV2.class,
        DeadLetter.class,
        ScoringModel.class
      })
  void everyResultsSchemaIsTakenAndFormatTwoIsBackwardCompatible(
      Class<? extends SpecificRecord> type) throws Exception {
    String topic = type.getSimpleName();
    codec(registry.url()).prepare(type, Framing.CONFLUENT, topic);
    assertThat(registry.versionCount(topic + "-value")).isEqualTo(topic.endsWith("V2") ? 2 : 1);
  }

  /** The files are laid out otherwise than the client's text, and this registry compares text. */
  @Test
  void readAccessIsEnoughOnceTheShippedFilesAreRegistered() throws Exception {
    WireCodec reader = codec(registry.readOnlyUrl());
    assertThatThrownBy(() -> reader.encode(FIRST, Framing.CONFLUENT, "by-hand"))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining("403");

    int first = registerFile("by-hand-value", "PanelSnapshot");
    int second = registerFile("by-hand-value", "PanelSnapshotV2");
    assertThat(idIn(reader.encode(FIRST, Framing.CONFLUENT, "by-hand"))).isEqualTo(first);
    byte[] value = reader.encode(SECOND, Framing.CONFLUENT, "by-hand");
    assertThat(idIn(value)).isEqualTo(second);
    assertThat(WireFormat.decodeSnapshot(reader, value)).isEqualTo(SECOND);
    assertThat(idIn(codec(registry.url()).encode(FIRST, Framing.CONFLUENT, "by-hand")))
        .isEqualTo(first);
    assertThat(registry.versionCount("by-hand-value")).isEqualTo(2);
  }

  @Test
  void anIdInAHeaderNamesTheWritersOrderOfFields() throws Exception {
    String swapped =
        FIRST
            .getSchema()
            .toString()
            .replace("\"panelId\"", "\"other\"")
            .replace("\"snapshotId\"", "\"panelId\"")
            .replace("\"other\"", "\"snapshotId\"");
    byte[] header = prefix(registry.register("swapped-value", "AVRO", swapped));
    byte[] single = WireCodec.singleObject(FIRST);
    byte[] bare = Arrays.copyOfRange(single, 10, single.length);

    PanelSnapshot read =
        codec(registry.url())
            .decode(SchemaHeaders.framed(bare, name -> header), PanelSnapshot.class);
    assertThat(read.getSnapshotId().toString()).isEqualTo("wages");
  }

  @Test
  void anIncompatibleSubjectIsNotTheRecordsFault() throws Exception {
    registry.register("taken-value", "AVRO", "\"string\"");
    assertThatThrownBy(() -> codec(registry.url()).encode(FIRST, Framing.CONFLUENT, "taken"))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining("409");
  }

  @Test
  void anUnknownIdAGuidOrAnotherKindOfSchemaCondemnsTheRecord() throws Exception {
    byte[] guid = ByteBuffer.allocate(17).put((byte) 1).putLong(7).array();
    int protobuf =
        registry.register("proto-value", "PROTOBUF", "syntax = \"proto3\"; message A {}");
    Map.of(prefix(123_456), "schema id 123456", guid, "schema guid", prefix(protobuf), "not Avro")
        .forEach(
            (value, words) ->
                decoding(registry.url(), value)
                    .isInstanceOf(UndecodableException.class)
                    .hasMessageContaining(words));
  }

  @Test
  void aUrlWithoutTheApisPathIsAnOutageAndCondemnsNothing() {
    decoding(registry.url().resolve("/"), prefix(1))
        .isInstanceOf(RegistryUnavailableException.class);
  }

  private static int registerFile(String subject, String record) throws Exception {
    return registry.register(
        subject, "AVRO", Files.readString(Path.of("schemas", record + ".avsc")));
  }

  private static WireCodec codec(URI url) {
    return new WireCodec(
        WireLimits.defaults(), List.of(), new SchemaRegistry(url, RegistryAuth.NONE));
  }

  private static AbstractThrowableAssert<?, ?> decoding(URI url, byte[] value) {
    return assertThatThrownBy(() -> codec(url).decode(value, PanelSnapshot.class));
  }

  private static byte[] prefix(int id) {
    return ByteBuffer.allocate(5).putInt(1, id).array();
  }

  private static int idIn(byte[] value) {
    return ByteBuffer.wrap(value).getInt(1);
  }
}
