package io.panelmix.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.PanelSnapshot;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaRegistryTest {
  private final PanelSnapshot record = Snapshots.smallRecord();
  private final byte[] withFirstId = Bytes.confluent(1, Bytes.bare(record));
  private FakeRegistry server;
  private WireCodec codec;

  @BeforeEach
  void start() throws IOException {
    server = new FakeRegistry();
    use(new SchemaRegistry(server.url(), RegistryAuth.NONE));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void registersAndFetchesEachSchemaOnce() {
    for (int round = 0; round < 3; round++) {
      assertThat(codec.encode(record, Framing.CONFLUENT, "in")).isEqualTo(withFirstId);
      assertDecodes();
    }
    assertThat(server.requests())
        .containsExactly(
            "POST /subjects/in-value?normalize=true",
            "GET /subjects/in-value/versions",
            "POST /subjects/in-value/versions",
            "GET /schemas/ids/1");
  }

  @Test
  void doesNotWriteToTheRegistryWhenTheSchemaIsThere() {
    codec.encode(record, Framing.CONFLUENT, "in");
    server.requests().clear();
    use(new SchemaRegistry(server.url(), RegistryAuth.NONE));
    assertThat(codec.encode(record, Framing.CONFLUENT, "in")).isEqualTo(withFirstId);
    assertThat(server.requests()).containsExactly("POST /subjects/in-value?normalize=true");
  }

  @Test
  void readAccessIsEnoughWhereTheRegistryComparesText() throws IOException {
    server.addByHand("in-value", Files.readString(Path.of("schemas/PanelSnapshot.avsc")));
    server.addByHand("in-value", Files.readString(Path.of("schemas/PanelSnapshotV2.avsc")));
    server.addByHand("other-value", "\"string\"");

    assertThat(codec.encode(record, Framing.CONFLUENT, "in")).isEqualTo(withFirstId);
    assertThatThrownBy(() -> codec.encode(record, Framing.CONFLUENT, "other"))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining("403");
  }

  @Test
  void aGuidIsCondemnedByARegistryWithoutGuidsButNotByAProxy() {
    byte[] header = server.guidHeader(record.getSchema());
    byte[] value = SchemaHeaders.framed(Bytes.bare(record), name -> header);

    server.answer(2, 404, "<html>");
    assertThatThrownBy(() -> codec.decode(value, PanelSnapshot.class))
        .isInstanceOf(RegistryUnavailableException.class);
    server.answer(1, 404, "<html>");
    assertThatThrownBy(() -> codec.decode(value, PanelSnapshot.class))
        .isInstanceOf(UndecodableException.class)
        .hasMessageContaining("guid ffffffff-");
    assertThat(codec.decode(value, PanelSnapshot.class)).isEqualTo(record);
  }

  @Test
  void afterPreparingEncodingNeedsNoRegistry() {
    codec.prepare(PanelSnapshot.class, Framing.CONFLUENT, "in");
    server.close();
    assertThat(codec.encode(record, Framing.CONFLUENT, "in")).isEqualTo(withFirstId);
  }

  @Test
  void anIncompatibleSubjectIsNotTheRecordsFault() {
    server.answer(3, 409, "{\"error_code\": 409, \"message\": \"incompatible\"}");
    assertThatThrownBy(() -> codec.encode(record, Framing.CONFLUENT, "in"))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining("incompatible");
  }

  @Test
  void anUnknownIdCondemnsTheRecordButIsNotRemembered() {
    decoding().isInstanceOf(UndecodableException.class).hasMessageContaining("schema id 1");
    server.add(record.getSchema());
    assertDecodes();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"schemaType\": \"PROTOBUF\", \"schema\": \"\"} | not Avro",
        "{\"references\": [{}], \"schema\": \"\"} | stands alone",
        "{\"schema\": \"nonsense\"} | not valid Avro"
      })
  void anUnusableSchemaCondemnsTheRecord(String body, String words) {
    server.answer(1, 200, body);
    decoding().isInstanceOf(UndecodableException.class).hasMessageContaining(words);
  }

  @Test
  void aShortOutageIsRiddenOut() {
    server.add(record.getSchema());
    server.answer(2, 503, "");
    assertDecodes();
  }

  @ParameterizedTest
  @CsvSource({"3, 500, ''", "3, 429, ''", "1, 403, ''", "1, 404, <html>", "1, 200, <html>"})
  void anyOtherFailureIsAnOutageAndPasses(int times, int status, String body) {
    server.add(record.getSchema());
    server.answer(times, status, body);
    decoding().isInstanceOf(RegistryUnavailableException.class).hasMessageContaining("" + status);
    assertDecodes();
  }

  @Test
  void knownSchemasOutliveTheRegistry() {
    server.add(record.getSchema());
    assertDecodes();
    server.close();
    assertDecodes();
    withFirstId[4] = 2;
    decoding().isInstanceOf(RegistryUnavailableException.class).hasMessageContaining("reached");
  }

  @Test
  void aSilentServerIsAnOutageAndTheWaitCanBeInterrupted() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 10, InetAddress.getLoopbackAddress())) {
      URI url = URI.create("http://localhost:" + silent.getLocalPort());
      use(
          new SchemaRegistry(
              new RegistryHttp(
                  url, RegistryAuth.NONE, HttpClient.newBuilder(), Duration.ofMillis(50))));
      decoding().isInstanceOf(RegistryUnavailableException.class).hasMessageContaining("50 ms");
      Thread.currentThread().interrupt();
      decoding().isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void sendsCredentialsAndNeverShowsThem() {
    server.add(record.getSchema());
    // The example of RFC 7617.
    server.require("Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
    use(new SchemaRegistry(server.url(), RegistryAuth.basic("Aladdin:open sesame")));
    assertDecodes();
    use(new SchemaRegistry(server.url(), RegistryAuth.bearer("sesame\n")));
    decoding().isInstanceOf(RegistryUnavailableException.class).hasMessageNotContaining("sesame");
    server.require("Bearer sesame");
    assertDecodes();
  }

  @Test
  void badSettingsAreRefusedWithoutQuotingThem() {
    URI withPassword = URI.create("https://me:sesame@localhost");
    List<Runnable> mistakes =
        List.of(
            () -> use(new SchemaRegistry(withPassword, RegistryAuth.NONE)),
            () -> use(new SchemaRegistry(URI.create("localhost:8081"), RegistryAuth.NONE)),
            () -> RegistryAuth.basic("sesame"),
            () -> RegistryAuth.bearer("open\nsesame"));
    for (Runnable mistake : mistakes) {
      assertThatThrownBy(mistake::run)
          .isInstanceOf(InvalidInputException.class)
          .hasMessageNotContaining("sesame");
    }
  }

  private void use(SchemaRegistry registry) {
    codec = new WireCodec(WireLimits.defaults(), List.of(), registry);
  }

  private void assertDecodes() {
    assertThat(codec.decode(withFirstId, PanelSnapshot.class)).isEqualTo(record);
  }

  private AbstractThrowableAssert<?, ?> decoding() {
    return assertThatThrownBy(() -> codec.decode(withFirstId, PanelSnapshot.class));
  }
}
