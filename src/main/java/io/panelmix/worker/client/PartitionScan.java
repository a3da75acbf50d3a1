package io.panelmix.worker.client;

import io.panelmix.worker.config.ConfigKey;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads assigned partitions up to known ends. */
public final class PartitionScan {
  private static final Duration POLL = Duration.ofMillis(100);

  private PartitionScan() {}

  /**
   * Visits a topic's committed records from a time to its present end, open transactions awaited.
   */
  static void since(
      KafkaConnection connection,
      String topic,
      Instant time,
      Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    Map<TopicPartition, Long> times = new HashMap<>();
    IntStream.range(0, connection.topics().partitions(topic))
        .forEach(
            number ->
                times.put(new TopicPartition(topic, number), Math.max(0, time.toEpochMilli())));
    Map<TopicPartition, Long> ends = ClientFaults.await(connection.endOffsets(times.keySet()));
    org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> reader = connection.newReader();
    try {
      reader.assign(times.keySet());
      Map<TopicPartition, Long> stable = reader.endOffsets(times.keySet());
      Map<TopicPartition, OffsetAndTimestamp> starts = reader.offsetsForTimes(times);
      stable.forEach(
          (partition, end) -> {
            OffsetAndTimestamp start = starts.get(partition);
            reader.seek(partition, start == null ? end : start.offset());
          });
      upTo(reader, ends, connection.configuration().get(ConfigKey.CONNECT_TIMEOUT), visitor);
    } finally {
      reader.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  /**
   * Visits the records before the ends, in order for each partition.
   *
   * @throws TimeoutException if nothing arrives for as long as {@code patience}
   */
  public static void upTo(
      org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> reader,
      Map<TopicPartition, Long> ends,
      Duration patience,
      Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    long progressAt = System.nanoTime();
    while (ends.entrySet().stream()
        .anyMatch(end -> reader.position(end.getKey(), patience) < end.getValue())) {
      ConsumerRecords<byte[], byte[]> records = reader.poll(POLL);
      ends.forEach(
          (partition, end) ->
              records.records(partition).stream()
                  .filter(record -> record.offset() < end)
                  .forEach(visitor));
      if (!records.nextOffsets().isEmpty()) {
        progressAt = System.nanoTime();
      } else if (System.nanoTime() - progressAt > patience.toNanos()) {
        throw new TimeoutException("a transaction is still open there, or its broker is down");
      }
    }
  }
}
