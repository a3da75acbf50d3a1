package io.panelmix.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.avro.SummaryMapping;
import io.panelmix.schema.ClusteringSummary;
import io.panelmix.schema.DeadLetter;
import io.panelmix.summary.Changes;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/** All that was committed to a stream's topics, read without the product's own reader. */
public final class History implements AutoCloseable {
  private final WorkerConfig configuration;
  private final Consumer<byte[], byte[]> consumer;
  private final List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();

  History(WorkerConfig configuration, int partitions) {
    this.configuration = configuration;
    consumer = new KafkaConsumer<>(configuration.kafka().reader());
    consumer.assign(
        ConfigKey.topics().stream()
            .map(configuration::get)
            .flatMap(t -> IntStream.range(0, partitions).mapToObj(p -> new TopicPartition(t, p)))
            .toList());
  }

  void include(TopicPartition added) {
    consumer.assign(Stream.concat(consumer.assignment().stream(), Stream.of(added)).toList());
  }

  /** Waits until every input has an outcome and no transaction is open, then checks the promise. */
  public History verified() {
    TestStream.eventually().alias("an outcome for every input").until(this::isComplete);
    assertExactlyOneOutcomeEach();
    assertInOrderForEachPanel();
    return this;
  }

  void awaitOutcomeOf(String source) {
    TestStream.eventually().alias("an outcome for " + source).until(() -> hasOutcome(source));
  }

  boolean hasOutcome(String source) {
    catchUp();
    return answered().contains(source);
  }

  /** The sources whose summary or tombstone is marked as late. */
  List<String> late() {
    return wholes(ConfigKey.SUMMARIES_TOPIC).filter(History::isLate).map(History::source).toList();
  }

  /** Each summary was compared with the current one before it, unless a tombstone came between. */
  void assertContinuous() {
    Map<String, String> last = new HashMap<>();
    for (ConsumerRecord<byte[], byte[]> record : on(ConfigKey.SUMMARIES_TOPIC)) {
      String panel = new String(record.key(), UTF_8);
      String previous = isLate(record) ? last.get(panel) : last.remove(panel);
      if (record.value() != null) {
        ClusteringSummary summary =
            configuration.codec().decode(record.value(), ClusteringSummary.class);
        Changes changes = SummaryMapping.fromRecord(summary).changes();
        assertThat(changes == null ? null : changes.previousSnapshotId())
            .as("the forerunner of %s", source(record))
            .isEqualTo(previous);
        if (!isLate(record)) {
          last.put(panel, summary.getSnapshotId().toString());
        }
      }
    }
  }

  List<ConsumerRecord<byte[], byte[]>> on(ConfigKey<String> topic) {
    String name = configuration.get(topic);
    return records.stream().filter(record -> record.topic().equals(name)).toList();
  }

  /** By source. */
  public Map<String, ClusteringSummary> summaries() {
    return decoded(ConfigKey.SUMMARIES_TOPIC, ClusteringSummary.class);
  }

  /** By source. */
  public Map<String, DeadLetter> deadLetters() {
    return decoded(ConfigKey.DEAD_LETTERS_TOPIC, DeadLetter.class);
  }

  static String header(ConsumerRecord<byte[], byte[]> record, String name) {
    Header header = record.headers().lastHeader(name);
    return header == null ? null : new String(header.value(), UTF_8);
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private <T extends SpecificRecord> Map<String, T> decoded(
      ConfigKey<String> topic, Class<T> type) {
    Map<String, ByteArrayOutputStream> joined = new LinkedHashMap<>();
    for (ConsumerRecord<byte[], byte[]> record : on(topic)) {
      if (record.value() != null) {
        joined
            .computeIfAbsent(source(record), source -> new ByteArrayOutputStream())
            .writeBytes(record.value());
      }
    }
    Map<String, T> values = new LinkedHashMap<>();
    joined.forEach(
        (source, bytes) ->
            values.put(source, configuration.codec().decode(bytes.toByteArray(), type)));
    return values;
  }

  private boolean isComplete() {
    return catchUp() && answered().containsAll(inputs()) && catchUp();
  }

  /** Whether the committed ends were reached. */
  private boolean catchUp() {
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    for (int polls = 0; polls < 20; polls++) {
      if (ends.keySet().stream().allMatch(each -> consumer.position(each) >= ends.get(each))) {
        return true;
      }
      consumer.poll(Duration.ofMillis(100)).forEach(records::add);
    }
    return false;
  }

  private void assertExactlyOneOutcomeEach() {
    assertThat(answered().stream().sorted().toList())
        .as("the sources of all summaries, tombstones and dead letters")
        .isEqualTo(inputs().stream().sorted().toList());
  }

  private void assertInOrderForEachPanel() {
    wholes(ConfigKey.SUMMARIES_TOPIC)
        .collect(
            groupingBy(
                record ->
                    new String(record.key(), UTF_8)
                        + " from "
                        + source(record).replaceFirst(":\\d+$", "")))
        .forEach(
            (panel, outputs) ->
                assertThat(outputs.stream().map(History::sourceOffset).toList())
                    .as("the order of panel %s", panel)
                    .isSorted());
  }

  private List<String> inputs() {
    return on(ConfigKey.SNAPSHOTS_TOPIC).stream()
        .map(record -> record.topic() + ":" + record.partition() + ":" + record.offset())
        .toList();
  }

  private List<String> answered() {
    return Stream.concat(wholes(ConfigKey.SUMMARIES_TOPIC), wholes(ConfigKey.DEAD_LETTERS_TOPIC))
        .map(History::source)
        .toList();
  }

  /** One record for each value: the only one, or its first part. */
  private Stream<ConsumerRecord<byte[], byte[]>> wholes(ConfigKey<String> topic) {
    return on(topic).stream()
        .filter(
            record -> {
              String part = header(record, "panelmix.part");
              return part == null || part.equals("0");
            });
  }

  private static boolean isLate(ConsumerRecord<byte[], byte[]> record) {
    return "true".equals(header(record, "panelmix.late"));
  }

  private static String source(ConsumerRecord<byte[], byte[]> record) {
    return header(record, "panelmix.source");
  }

  private static long sourceOffset(ConsumerRecord<byte[], byte[]> record) {
    return Long.parseLong(source(record).replaceFirst(".*:", ""));
  }
}
