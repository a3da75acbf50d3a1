package io.panelmix.worker.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.utils.Utils.toNullableArray;

import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DeadLetterHeader;
import io.panelmix.worker.config.ConfigKey;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Sends dead letters to the workers again, each once. A replayed record names its letter in a
 * header, so the record that sends a letter also says that it was sent.
 */
public final class LetterReplay implements AutoCloseable {
  private final KafkaConnection connection;
  private final String topic;
  private final int partitions;
  private final Consumer<String> warning;
  private final ExclusiveProducer producer;

  /**
   * Stops any replay that is running for the same workers, so that the two send no letter twice.
   */
  public LetterReplay(KafkaConnection connection, Consumer<String> warning) {
    this(connection, ConfigKey.SNAPSHOTS_TOPIC, warning);
  }

  /** The same to another topic, for events. */
  public LetterReplay(
      KafkaConnection connection, ConfigKey<String> target, Consumer<String> warning) {
    this.connection = connection;
    this.warning = warning;
    topic = connection.configuration().get(target);
    partitions = connection.topics().prepare(target);
    String id = connection.configuration().get(ConfigKey.GROUP_ID) + "-replay-" + topic;
    producer = new ExclusiveProducer(connection.configuration().kafka().producer(), id, warning);
  }

  public static String sourceOf(DeadLetter letter) {
    return ValueSlices.source(
        letter.getSourceTopic().toString(), letter.getSourcePartition(), letter.getSourceOffset());
  }

  public static boolean holdsEvent(DeadLetter letter) {
    return letter.getHeaders().stream()
        .anyMatch(header -> PanelHeaders.EVENT.contentEquals(header.getName()));
  }

  /** The letter that this one's record was a replay of, if any. */
  public static Optional<String> replayedIn(DeadLetter letter) {
    return letter.getHeaders().stream()
        .filter(
            header ->
                PanelHeaders.REPLAY_OF.contentEquals(header.getName()) && header.getValue() != null)
        .map(header -> new String(toNullableArray(header.getValue()), UTF_8))
        .findAny();
  }

  /**
   * The letters replayed since then, by the snapshots and, since those may expire, the summaries.
   */
  public Set<String> sentSince(Instant time) {
    Set<String> sources = new HashSet<>();
    for (String name : List.of(topic, connection.configuration().get(ConfigKey.SUMMARIES_TOPIC))) {
      try {
        PartitionScan.since(
            connection,
            name,
            time,
            record -> sources.add(PanelHeaders.text(record, PanelHeaders.REPLAY_OF)));
      } catch (KafkaException | KafkaUnavailableException e) {
        if (!ClientFaults.isLasting(e)) {
          throw ClientFaults.failure("cannot look for earlier replays in the topic " + name, e);
        }
        warning.accept("Without the right to read " + name + ", an earlier replay may go unseen.");
      }
    }
    return sources;
  }

  /** Sends the original key, value and headers again, to the partition that they came from. */
  public void send(DeadLetter letter) {
    try {
      if (producer.send(marked(letter))) {
        return;
      }
      if (!producer.send(original(letter, letter.getSourceTime()))) {
        throw new KafkaUnavailableException(
            sourceOf(letter) + " is past max.message.bytes of the topic " + topic);
      }
      warning.accept(
          sourceOf(letter)
              + " left no room to mark its replay, so another replay will send it again.");
    } catch (KafkaException e) {
      if (ClientFaults.has(e, ApplicationRecoverableException.class)) {
        throw new KafkaUnavailableException(
            "stopped at "
                + sourceOf(letter)
                + ", since another replay has begun or Kafka was too slow");
      }

      throw ClientFaults.failure("cannot replay " + sourceOf(letter) + " to the topic " + topic, e);
    }
  }

  @Override
  public void close() {
    producer.close();
  }

  private ProducerRecord<byte[], byte[]> original(DeadLetter letter, @Nullable Instant time) {
    if (letter.getValue() == null) {
      throw new IllegalArgumentException("a letter without a value would be sent as a tombstone");
    }
    int source = letter.getSourcePartition();
    Integer partition = source >= 0 && source < partitions ? source : null;
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(
            topic,
            partition,
            time == null ? null : time.toEpochMilli(),
            toNullableArray(letter.getKey()),
            toNullableArray(letter.getValue()));
    Headers headers = record.headers();
    for (DeadLetterHeader header : letter.getHeaders()) {
      headers.add(header.getName().toString(), toNullableArray(header.getValue()));
    }
    return record;
  }

  /** Its own timestamp is the present, or retention could remove it before it is read. */
  private ProducerRecord<byte[], byte[]> marked(DeadLetter letter) {
    ProducerRecord<byte[], byte[]> record = original(letter, null);
    Headers headers = record.headers();
    headers
        .remove(PanelHeaders.REPLAY_OF)
        .add(PanelHeaders.of(PanelHeaders.REPLAY_OF, sourceOf(letter)));
    if (headers.lastHeader(PanelHeaders.SENT_AT) == null && letter.getSourceTime() != null) {
      headers.add(PanelHeaders.of(PanelHeaders.SENT_AT, letter.getSourceTime().toEpochMilli()));
    }
    return record;
  }
}
