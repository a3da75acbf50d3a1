package io.panelmix.worker.client;

import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** A value to publish, before it is fitted to its topic's limit. A null value is a tombstone. */
@SuppressWarnings("ArrayRecordComponent") // Kafka takes arrays, and these are too large to copy.
public sealed interface OutgoingRecord {
  String topic();

  byte[] key();

  byte @Nullable [] value();

  List<Header> headers();

  default int bytes() {
    byte[] value = value();
    return key().length + (value == null ? 0 : value.length);
  }

  /** For readers. It goes to the partition of its key, in slices if need be. */
  record Result(String topic, byte[] key, byte @Nullable [] value, List<Header> headers)
      implements OutgoingRecord {}

  /**
   * For readers of a compacted topic, which keeps one record for each key and so has no slices.
   *
   * @param smaller takes its place if it is too large; without one, nothing is sent
   */
  record Latest(
      String topic,
      byte[] key,
      byte @Nullable [] value,
      List<Header> headers,
      @Nullable Latest smaller)
      implements OutgoingRecord {}

  /**
   * For the workers. It has no slices either.
   *
   * @param smaller takes the place of a value that is too large
   * @param written hears the record as the log holds it, at each attempt to commit it
   */
  record StoredLineage(
      String topic,
      int partition,
      byte[] key,
      byte @Nullable [] value,
      List<Header> headers,
      byte @Nullable [] smaller,
      Consumer<ConsumerRecord<byte[], byte[]>> written)
      implements OutgoingRecord {}
}
