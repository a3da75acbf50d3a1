package io.panelmix.worker.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.avro.RegistryUnavailableException;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.WireFormat;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;

/**
 * Writes to the topic of snapshots. Each method waits for the brokers' word, and gives the record's
 * place as {@code topic:partition:offset}.
 */
public final class SnapshotSender implements AutoCloseable {
  private final WorkerConfig configuration;
  private final String topic;

  private final Map<Boolean, Producer<byte[], byte[]>> producers = new HashMap<>();

  public SnapshotSender(KafkaConnection connection) {
    configuration = connection.configuration();
    topic = configuration.get(ConfigKey.SNAPSHOTS_TOPIC);
    connection.topics().prepare(ConfigKey.SNAPSHOTS_TOPIC);
  }

  /**
   * Sends a snapshot in the configured framing, and in the earliest format that holds it.
   *
   * @throws KafkaUnavailableException if Kafka does not take it
   * @throws RegistryUnavailableException if the framing needs a registry that gives no answer
   */
  public String send(Snapshot snapshot) {
    byte[] value =
        configuration
            .codec()
            .encode(WireFormat.toRecord(snapshot), configuration.get(ConfigKey.FRAMING), topic);
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(topic, snapshot.panelId().getBytes(UTF_8), value);
    if (configuration.get(ConfigKey.PUBLISH_MODELS)) {
      record.headers().add(PanelHeaders.of(PanelHeaders.PUBLISH_MODEL, true));
    }
    return send(record);
  }

  /** Sends a tombstone, which makes workers forget the panel. */
  public String delete(String panelId) {
    if (!Snapshot.isPanelId(panelId)) {
      throw new InvalidInputException("the panel id is empty or too long, so no panel can have it");
    }
    return send(new ProducerRecord<>(topic, panelId.getBytes(UTF_8), null));
  }

  @Override
  public void close() {
    producers.values().forEach(producer -> producer.close(Duration.ZERO));
  }

  private String send(ProducerRecord<byte[], byte[]> record) {
    try {
      return sendCompressingIfNeeded(record);
    } catch (KafkaException e) {
      if (ClientFaults.isTooLarge(e)) {
        throw new KafkaUnavailableException(
            "the snapshot takes %s bytes, too many for the topic %s even when compressed;"
                    .formatted(record.value().length, topic)
                + " raise its max.message.bytes, and past 64 MiB the producer's max.request.size"
                + " and buffer.memory");
      }
      throw ClientFaults.failure("cannot publish to the topic " + topic, e);
    }
  }

  /** A topic's limit applies after compression. */
  private String sendCompressingIfNeeded(ProducerRecord<byte[], byte[]> record) {
    try {
      return send(record, false);
    } catch (KafkaException e) {
      if (!ClientFaults.isTooLarge(e)) {
        throw e;
      }
      return send(record, true);
    }
  }

  private String send(ProducerRecord<byte[], byte[]> record, boolean compressed) {
    Producer<byte[], byte[]> producer = producers.computeIfAbsent(compressed, this::open);
    RecordMetadata place = ClientFaults.await(producer.send(record));
    return ValueSlices.source(topic, place.partition(), place.offset());
  }

  private Producer<byte[], byte[]> open(boolean compressed) {
    Map<String, Object> properties = configuration.kafka().producer();
    properties.putIfAbsent("linger.ms", 0);
    properties.putIfAbsent("compression.type", compressed ? "gzip" : "none");
    return KafkaConnection.newProducer(properties);
  }
}
