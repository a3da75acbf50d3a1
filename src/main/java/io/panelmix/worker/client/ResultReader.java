package io.panelmix.worker.client;

import static io.panelmix.panel.UserText.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.avro.WireCodec;
import io.panelmix.worker.config.ConfigKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads the committed values of a topic that workers write, and joins the ones that were split. */
public final class ResultReader implements AutoCloseable {
  private final Consumer<byte[], byte[]> consumer;
  private final WireCodec codec;
  private final String topic;
  private final Duration patience;
  private ValueSlices slices = new ValueSlices((key, source) -> {});
  private Map<TopicPartition, Long> ends = Map.of();

  /** One whole value, or a tombstone. */
  public static final class Entry {
    private final String key;
    private final String source;
    private final boolean late;
    private final byte @Nullable [] value;
    private final WireCodec codec;

    private Entry(ConsumerRecord<byte[], byte[]> last, byte @Nullable [] value, WireCodec codec) {
      this.key = last.key() == null ? "" : new String(last.key(), UTF_8);
      this.source = PanelHeaders.text(last, PanelHeaders.SOURCE);
      this.late = PanelHeaders.isTrue(last, PanelHeaders.LATE);
      this.value = value;
      this.codec = codec;
    }

    public String key() {
      return key;
    }

    /** The place of the snapshot that it answers, as {@code topic:partition:offset}. */
    public String source() {
      return source;
    }

    /** Whether its snapshot or tombstone was older than the panel's current one. */
    public boolean isLate() {
      return late;
    }

    public boolean isTombstone() {
      return value == null;
    }

    /** Decodes the value as {@link WireCodec#decode} does. */
    public <T extends SpecificRecord> T decode(Class<T> type) {
      return codec.decode(Objects.requireNonNull(value, "a tombstone has no value"), type);
    }
  }

  private ResultReader(KafkaConnection connection, String topic) {
    this.topic = topic;
    this.codec = connection.configuration().codec();
    this.patience = connection.configuration().get(ConfigKey.CONNECT_TIMEOUT);
    this.consumer = connection.newReader();
  }

  /**
   * Starts at the beginning of the topic, or else at its present end.
   *
   * @throws KafkaUnavailableException if there is no such topic
   */
  public static ResultReader open(
      KafkaConnection connection, ConfigKey<String> setting, boolean fromBeginning) {
    String topic = connection.configuration().get(setting);
    int partitions = connection.topics().partitions(topic);
    if (partitions == 0) {
      throw new KafkaUnavailableException(
          "the topic " + topic + " does not exist; a worker makes it when it first starts");
    }
    ResultReader reader = new ResultReader(connection, topic);
    try {
      reader.ends = reader.plainly(() -> reader.start(partitions, fromBeginning));
      return reader;
    } catch (KafkaUnavailableException e) {
      reader.close();
      throw e;
    }
  }

  /** Asks for a sentence on each value that is passed over because a slice is missing. */
  public void warnOfMissingSlices(java.util.function.Consumer<String> warning) {
    slices =
        new ValueSlices(
            (key, source) ->
                warning.accept(
                    "Passed over the value for %s with the key %s: some of its slices are missing. Retention or compaction of %s may have removed them."
                        .formatted(source, quoted(key), topic)));
  }

  /** What arrives within the time; it returns as soon as anything does. */
  public List<Entry> poll(Duration timeout) {
    return plainly(
        () -> {
          assign(consumer.partitionsFor(topic).size());
          List<Entry> entries = new ArrayList<>();
          consumer.poll(timeout).forEach(record -> join(record).ifPresent(entries::add));
          return entries;
        });
  }

  /** Visits all that was committed before the reader opened, and nothing later. */
  public void forEachSoFar(java.util.function.Consumer<Entry> visitor) {
    try {
      PartitionScan.upTo(consumer, ends, patience, record -> join(record).ifPresent(visitor));
      slices.end();
    } catch (KafkaException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private Map<TopicPartition, Long> start(int partitions, boolean fromBeginning) {
    assign(partitions);
    Map<TopicPartition, Long> present = consumer.endOffsets(consumer.assignment());
    if (!fromBeginning) {
      present.forEach(consumer::seek);
    }
    return present;
  }

  private Optional<Entry> join(ConsumerRecord<byte[], byte[]> record) {
    return record.value() == null
        ? Optional.of(new Entry(record, null, codec))
        : slices.join(record).map(value -> new Entry(record, value, codec));
  }

  /** A partition that is added later is read from its beginning. */
  private void assign(int count) {
    if (count > consumer.assignment().size()) {
      consumer.assign(
          IntStream.range(0, count).mapToObj(number -> new TopicPartition(topic, number)).toList());
    }
  }

  private <T> T plainly(Supplier<T> call) {
    try {
      return call.get();
    } catch (KafkaException e) {
      throw failure(e);
    }
  }

  private KafkaUnavailableException failure(KafkaException fault) {
    return ClientFaults.failure("cannot read the topic " + topic, fault);
  }
}
