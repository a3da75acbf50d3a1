package io.panelmix.stream;

import static io.panelmix.worker.TestStream.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.analysis.Settings;
import io.panelmix.avro.ModelMapping;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.WireCodec;
import io.panelmix.panel.Panel;
import io.panelmix.schema.EntityAssignment;
import io.panelmix.schema.ScoringModel;
import io.panelmix.scoring.Scorer;
import io.panelmix.stream.Events.Event;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.stream.config.StreamSettings;
import io.panelmix.stream.format.EntityKey;
import io.panelmix.worker.RunningWorker;
import io.panelmix.worker.TestStream;
import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real instances, each a process, beside a worker on a real broker. */
@Tag("long")
class StreamFaultTest {
  private static final int PARTITIONS = 3;

  @TempDir Path folder;

  private final TestStream topics = new TestStream(PARTITIONS);
  private final Map<String, String> settings =
      topics.settings(
          "panel-id=shop",
          "refresh=2s",
          "min-change=0",
          "threads=1",
          "kafka.session.timeout.ms=6000",
          "kafka.producer.transaction.timeout.ms=15000",
          "metrics-port=0");
  private final List<StreamProcess> instances = new ArrayList<>();
  private final Random random = new Random(1);
  private WorkerConfig configuration;
  private KafkaConnection connection;
  private Producer<byte[], byte[]> producer;
  private RunningWorker worker;
  private final Map<ConfigKey<String>, Table> tables = new HashMap<>();

  /** The committed records of a topic, by key. */
  private final class Table {
    final Map<String, byte[]> latest = new HashMap<>();
    final Consumer<byte[], byte[]> reader = connection.newReader();
    int records;
    int repeats;

    Table(String topic) {
      reader.assign(
          IntStream.range(0, PARTITIONS)
              .mapToObj(number -> new TopicPartition(topic, number))
              .toList());
    }

    Table poll() {
      for (var batch = reader.poll(Duration.ofMillis(100));
          !batch.isEmpty();
          batch = reader.poll(Duration.ZERO)) {
        batch.forEach(
            record -> {
              records++;
              repeats +=
                  Arrays.equals(
                          latest.put(new String(record.key(), UTF_8), record.value()),
                          record.value())
                      ? 1
                      : 0;
            });
      }
      latest.values().removeIf(Objects::isNull);
      return this;
    }
  }

  @BeforeEach
  void start() {
    String name = settings.get("group-id");
    Stream.of("events", "assignments", "models")
        .forEach(topic -> settings.put(topic + "-topic", name + "." + topic));
    settings.put("application-id", name + "-stream");
    configuration = WorkerConfig.of(settings, StreamKeys.all());
    connection = KafkaConnection.connect(configuration);
    EventStream.prepareTopics(
        new StreamSettings(configuration, states -> Settings.defaults()), connection);
    Map<String, Object> properties = configuration.kafka().producer();
    properties.put("max.in.flight.requests.per.connection", 1);
    producer = KafkaConnection.newProducer(properties);
    worker =
        topics.startWorker("models-topic=" + name + ".models", "skip-superseded=true", "threads=1");
  }

  @AfterEach
  void stop() {
    instances.forEach(StreamProcess::close);
    tables.values().forEach(table -> table.reader.close());
    worker.close();
    producer.close();
    connection.close();
    topics.close();
  }

  @Test
  void killsAJoinALostFolderAndShuffledEventsChangeNothing()
      throws IOException, InterruptedException {
    settings.put("grace", "1h");
    List<Event> events = Events.shuffled(Events.ofTwoKinds(60, 30, 1), 2);
    StreamProcess first = instance("first");
    send(events.subList(0, 400));
    eventually().until(() -> table(StreamKeys.ASSIGNMENTS_TOPIC).latest.size() == 60);

    killAmid(first, events.subList(400, 800));
    first = instance("first").awaitReady();
    StreamProcess second = instance("second");
    send(events.subList(800, 1200));
    eventually().until(() -> second.meter("shards") > 0 && second.meter("entities") > 0);

    send("not an event", null);
    killAmid(first, events.subList(1200, 1600));
    FileUtils.deleteDirectory(folder.resolve("first").toFile());
    StreamProcess restored = instance("first");
    send(events.subList(1600, events.size()));
    send("{\"entity\": \"s7\", \"forget\": true}", null);
    restored.awaitReady();
    second.terminate();

    List<Event> kept = events.stream().filter(event -> !event.entity().equals("s7")).toList();
    awaitAgreement(Events.read(kept), kept);
    eventually()
        .until(() -> restored.meter("entities") == 59 && restored.meter("assigned_entities") == 59);
    assertThat(table(StreamKeys.ASSIGNMENTS_TOPIC).repeats).isZero();
    assertThat(table(ConfigKey.DEAD_LETTERS_TOPIC).latest.keySet())
        .filteredOn(key -> key.contains(".events:"))
        .hasSize(1);
    int snapshots = table(ConfigKey.SNAPSHOTS_TOPIC).records;
    restored.terminate();

    assertThat(instance("first").awaitReady().meter("model_age_seconds")).isPositive();
    Thread.sleep(5000);
    assertThat(table(ConfigKey.SNAPSHOTS_TOPIC).records)
        .as("snapshots after a restart with no change")
        .isEqualTo(snapshots);
  }

  @Test
  void aBackfillOverManyPartitionsIsNotLateAndItsSampleIsOfTheLowestHashes()
      throws IOException, InterruptedException {
    settings.putAll(Map.of("grace", "1s", "max-entities", "30", "expire-after", "1h"));
    List<Event> events = Events.ofTwoKinds(300, 8, 1);
    send(events);
    send(new Event("s1", Instant.parse("2999-01-01T00:00:00Z").toEpochMilli(), "a").json(), null);
    StreamProcess only = instance("only");

    Set<String> lowest =
        events.stream()
            .map(Event::entity)
            .distinct()
            .sorted(Comparator.comparingLong(id -> EntityKey.of("shop", id).hash()))
            .limit(30)
            .collect(Collectors.toSet());
    awaitAgreement(
        Events.read(events.stream().filter(event -> lowest.contains(event.entity())).toList()),
        events);
    assertThat(only.meter("sample_share")).isEqualTo(0.1);
    assertThat(only.meter("events_total{outcome=\"late\"}")).isZero();
    assertThat(only.meter("model_age_seconds")).isBetween(0.0, 300.0);

    assertThat(instance("only").awaitExit()).contains("in use by another instance");
    only.terminate();
  }

  /**
   * Until the last snapshot is this panel, and the assignments are what its model makes of the
   * events.
   */
  private void awaitAgreement(Panel expected, List<Event> events) {
    Panel everyone = Events.read(events);
    eventually()
        .ignoreExceptionsInstanceOf(NullPointerException.class)
        .untilAsserted(
            () -> {
              Snapshot snapshot =
                  DrivenStream.snapshot(table(ConfigKey.SNAPSHOTS_TOPIC).latest.get("shop"));
              Events.assertSame(snapshot.panel(), expected);
              ScoringModel model =
                  WireCodec.defaults()
                      .decode(table(ConfigKey.MODELS_TOPIC).latest.get("shop"), ScoringModel.class);
              assertThat(model.getSnapshotId()).hasToString(snapshot.snapshotId());
              Map<String, EntityAssignment> assignments = new HashMap<>();
              table(StreamKeys.ASSIGNMENTS_TOPIC)
                  .latest
                  .forEach(
                      (key, value) ->
                          assignments.put(
                              key, WireCodec.defaults().decode(value, EntityAssignment.class)));
              AssignmentsTest.assertScored(
                  assignments, new Scorer(ModelMapping.fromRecord(model)), everyone, 1e-6);
            });
  }

  /** Kills it as soon as it has begun on the events, so that a transaction is likely open. */
  private void killAmid(StreamProcess instance, List<Event> events) {
    String accepted = "events_total{outcome=\"accepted\"}";
    eventually().until(() -> instance.meter("shards") > 0);
    double before = instance.meter(accepted);
    send(events.subList(0, events.size() / 2));
    eventually().pollInterval(Duration.ofMillis(20)).until(() -> instance.meter(accepted) > before);
    send(events.subList(events.size() / 2, events.size()));
    instance.close();
  }

  private StreamProcess instance(String stores) throws IOException {
    settings.put("state-dir", folder.resolve(stores).toString());
    instances.add(
        new StreamProcess(
            folder, settings, "--gamma", "1", "--max-clusters", "2", "--draws", "100"));
    return instances.get(instances.size() - 1);
  }

  private void send(List<Event> events) {
    for (Event event : events) {
      var unused =
          producer.send(
              record(event.json(), random.nextBoolean() ? null : "key " + random.nextInt()));
    }
    producer.flush();
  }

  private void send(String value, String key) {
    ClientFaults.await(producer.send(record(value, key)));
  }

  private ProducerRecord<byte[], byte[]> record(String value, String key) {
    return new ProducerRecord<>(
        configuration.get(StreamKeys.EVENTS_TOPIC),
        key == null ? null : key.getBytes(UTF_8),
        value.getBytes(UTF_8));
  }

  private Table table(ConfigKey<String> topic) {
    return tables.computeIfAbsent(topic, key -> new Table(configuration.get(key))).poll();
  }
}
