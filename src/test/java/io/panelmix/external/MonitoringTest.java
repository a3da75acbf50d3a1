package io.panelmix.external;

import static io.panelmix.external.Stack.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.panelmix.analysis.EngineChoice;
import io.panelmix.analysis.Settings;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.SnapshotMapping;
import io.panelmix.avro.WireCodec;
import io.panelmix.model.GammaPrior;
import io.panelmix.schema.EntityEvent;
import io.panelmix.support.Panels;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The dashboard and the alerts, against a real Prometheus that scrapes a worker and a stream. */
@Tag("long")
class MonitoringTest {
  private static final String PANEL_ID = "wages";
  private static final Pattern METRIC = Pattern.compile("\\b(panelmix|jvm)_\\w+");

  private static Stack stack;
  private static Prometheus prometheus;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    stack = new Stack();
    int port = Stack.freePort();
    Map<String, String> variables = new HashMap<>(Deployment.composeVariables("worker"));
    variables.put("PANELMIX_METRICS_PORT", Integer.toString(port));
    stack.startWorker(variables);
    int streamPort = Stack.freePort();
    variables = new HashMap<>(Deployment.composeVariables("stream"));
    variables.putAll(
        Map.of(
            "PANELMIX_METRICS_PORT",
            Integer.toString(streamPort),
            "PANELMIX_REFRESH",
            "2s",
            "PANELMIX_STATE_DIR",
            folder.resolve("stores").toString()));
    stack.startStream(variables);
    prometheus =
        new Prometheus(stack, folder, List.of("127.0.0.1:" + port, "127.0.0.1:" + streamPort));
    eventually(() -> assertThat(prometheus.values("up")).containsExactly("1", "1"));
    publish();
    eventually(
        () -> assertThat(prometheus.values("sum(panelmix_snapshots_total)")).containsExactly("3"));
    send(
        "panelmix.events",
        IntStream.of(1000, 3000, 2000)
            .mapToObj(
                time -> WireCodec.singleObject(new EntityEvent("ann", (long) time, "at " + time)))
            .toList());
    eventually(
        () ->
            assertThat(prometheus.values("panelmix_stream_assigned_entities"))
                .containsExactly("1"));
  }

  @AfterAll
  static void stop() {
    stack.close();
  }

  @Test
  void everyDashboardQueryGivesANumber() throws IOException {
    List<String> queries =
        new ObjectMapper()
            .readTree(new File("deploy/grafana/dashboards/panelmix.json"))
            .findValuesAsText("expr");
    assertThat(queries).hasSizeGreaterThan(20);
    for (String query : queries) {
      String filled = query.replace("$job", "panelmix").replace("$window", "15m");
      eventually(
          () -> assertThat(prometheus.values(filled)).as(query).anyMatch(v -> v.matches("\\d.*")));
    }
  }

  @Test
  void everyAlertIsEvaluatedOverMetricsThatExist() throws Exception {
    eventually(() -> assertThat(prometheus.rules().findValuesAsText("health")).containsOnly("ok"));
    for (JsonNode rule : prometheus.rules()) {
      List<String> metrics =
          METRIC.matcher(rule.get("query").asText()).results().map(MatchResult::group).toList();
      assertThat(metrics).isNotEmpty();
      for (String metric : metrics) {
        assertThat(prometheus.values(metric)).as(metric).isNotEmpty();
      }
    }
  }

  @Test
  void onlyTheDeadLetterRaisesAnAlert() throws Exception {
    String refused = "ALERTS{alertstate='firing', alertname='PanelmixSnapshotsRefused'}";
    eventually(() -> assertThat(prometheus.values(refused)).hasSize(1));
    assertThat(prometheus.values("ALERTS{alertstate='firing'}")).hasSize(1);
  }

  @Test
  void theLagReturnsToZero() {
    eventually(() -> assertThat(prometheus.values("panelmix_lag_records")).containsExactly("0"));
  }

  /** One snapshot for the exact engine, one for the coupled engine, and a poison record. */
  private static void publish() throws Exception {
    send(
        "panelmix.snapshots",
        List.of(snapshot(EngineChoice.EXACT), snapshot(EngineChoice.COUPLED), new byte[] {1}));
  }

  private static void send(String topic, List<byte[]> values) throws Exception {
    try (Producer<String, byte[]> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", stack.bootstrapServers()),
            new StringSerializer(),
            new ByteArraySerializer())) {
      for (byte[] value : values) {
        producer.send(new ProducerRecord<>(topic, PANEL_ID, value)).get();
      }
    }
  }

  private static byte[] snapshot(EngineChoice engine) {
    Settings settings =
        Settings.builder().engine(engine).maxClusters(3).gamma(GammaPrior.fixed(1)).build();
    Snapshot snapshot =
        new Snapshot(PANEL_ID, "", null, Panels.sticky(10, 2, 12, 2, 1), settings, false);
    return WireCodec.singleObject(SnapshotMapping.toRecord(snapshot));
  }
}
