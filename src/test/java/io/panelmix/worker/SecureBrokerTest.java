package io.panelmix.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.broker.LocalBroker;
import io.panelmix.schema.ClusteringSummary;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.ResultReader;
import io.panelmix.worker.client.SnapshotSender;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kafka's security properties reach every client. The broker is always the embedded one. */
class SecureBrokerTest {
  private static final String STORE_PASSWORD = "store-secret";
  private static final String PLAIN = "org.apache.kafka.common.security.plain.PlainLoginModule";

  @TempDir static Path folder;
  private static LocalBroker broker;
  private static Path keyStore;
  private static int saslPort;
  private static int mutualPort;

  @BeforeAll
  static void startBroker() throws IOException, InterruptedException {
    keyStore = makeKeyStore();
    saslPort = freePort();
    mutualPort = freePort();
    int port = freePort();
    int controllerPort = freePort();
    String clients =
        "CLIENTS://127.0.0.1:%d,SASL://127.0.0.1:%d,MUTUAL://127.0.0.1:%d"
            .formatted(port, saslPort, mutualPort);
    Map<String, String> server = new HashMap<>(stores(""));
    server.put("listeners", clients + ",CONTROLLER://127.0.0.1:" + controllerPort);
    server.put("advertised.listeners", clients);
    server.put("controller.quorum.voters", "1@127.0.0.1:" + controllerPort);
    server.put(
        "listener.security.protocol.map",
        "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL:SASL_SSL,MUTUAL:SSL");
    server.put("listener.name.mutual.ssl.client.auth", "required");
    server.put("sasl.enabled.mechanisms", "PLAIN");
    server.put(
        "listener.name.sasl.plain.sasl.jaas.config", PLAIN + " required user_ann=\"open-sesame\";");
    broker = LocalBroker.start(port, folder.resolve("data"), server);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @Test
  void aSnapshotGoesThereAndBackOverSaslAndTls() {
    assertRoundTrip(sasl("username=\"ann\" password=\"open-sesame\";"), "sasl");
  }

  @Test
  void aSnapshotGoesThereAndBackWithAClientCertificate() {
    assertRoundTrip(client(mutualPort, "SSL"), "mutual");
  }

  @Test
  void aWrongPasswordIsNamedButNotShown() {
    assertRefused(sasl("username=\"ann\" password=\"hunter2\";"), "cannot authenticate");
  }

  @Test
  void aJaasLineThatCannotBeParsedIsNotQuoted() {
    assertRefused(sasl("username=\"ann\" password=two hunter2;"), "cannot be parsed");
  }

  @Test
  void aBrokerWithAnUnknownCertificateIsRefused() {
    Map<String, String> settings = client(mutualPort, "SSL");
    settings.keySet().removeIf(name -> name.contains("truststore"));
    assertRefused(settings, "certification path");
  }

  private static void assertRefused(Map<String, String> settings, String cause) {
    assertThatThrownBy(() -> KafkaConnection.connect(WorkerConfig.of(settings)))
        .hasMessageContaining(cause)
        .hasMessageNotContainingAny("hunter2", STORE_PASSWORD)
        .hasNoCause();
  }

  private static void assertRoundTrip(Map<String, String> settings, String panelId) {
    WorkerConfig configuration = WorkerConfig.of(settings);
    RunningWorker worker = new RunningWorker(configuration, RunningWorker.LIBRARY);
    try (worker;
        KafkaConnection connection = KafkaConnection.connect(configuration);
        SnapshotSender sender = new SnapshotSender(connection);
        ResultReader reader = ResultReader.open(connection, ConfigKey.SUMMARIES_TOPIC, false)) {
      sender.send(TestSnapshots.tiny(panelId, "1"));
      List<ResultReader.Entry> entries = new ArrayList<>();
      TestStream.eventually().until(() -> entries.addAll(reader.poll(Duration.ofSeconds(1))));
      assertThat(entries.get(0).decode(ClusteringSummary.class).getPanelId()).hasToString(panelId);
    }
  }

  private static Map<String, String> sasl(String options) {
    Map<String, String> settings = client(saslPort, "SASL_SSL");
    settings.keySet().removeIf(name -> name.contains("keystore"));
    settings.put("kafka.sasl.mechanism", "PLAIN");
    settings.put("kafka.sasl.jaas.config", PLAIN + " required " + options);
    return settings;
  }

  private static Map<String, String> client(int port, String protocol) {
    Map<String, String> settings = new HashMap<>(stores("kafka."));
    settings.put("bootstrap-servers", "127.0.0.1:" + port);
    settings.put("connect-timeout", "2m");
    settings.put("partitions", "1");
    settings.put("kafka.security.protocol", protocol);
    return settings;
  }

  /** One self-signed certificate serves as the broker's, the client's and the one trusted. */
  private static Map<String, String> stores(String prefix) {
    Map<String, String> stores = new HashMap<>();
    for (String store : List.of("ssl.keystore", "ssl.truststore")) {
      stores.put(prefix + store + ".location", keyStore.toString());
      stores.put(prefix + store + ".password", STORE_PASSWORD);
      stores.put(prefix + store + ".type", "PKCS12");
    }
    return stores;
  }

  private static Path makeKeyStore() throws IOException, InterruptedException {
    Path store = folder.resolve("test.p12");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of("-genkeypair -keyalg EC -dname CN=test -ext SAN=ip:127.0.0.1".split(" ", -1)));
    command.addAll(List.of("-storepass", STORE_PASSWORD, "-keystore", store.toString()));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    return store;
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
