package io.panelmix.stream.format;

import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * A value that a processor sends on, and where to.
 *
 * @param partition the shard or collector; unused for a public topic, whose keys decide
 * @param value null for a tombstone
 */
@SuppressWarnings("ArrayRecordComponent") // Kafka takes arrays.
public record Output(Route route, int partition, byte @Nullable [] value) {
  /** The two internal topics, and the three that others read. */
  public enum Route {
    SHARDS,
    COLLECTORS,
    SNAPSHOTS,
    ASSIGNMENTS,
    DEAD_LETTERS
  }

  public static Output to(Route route, byte @Nullable [] value) {
    return new Output(route, 0, value);
  }

  public static Output toShard(int shard, ShardMessage message) {
    return new Output(Route.SHARDS, shard, message.toBytes());
  }

  public static Output toCollector(int collector, SampleMessage message) {
    return new Output(Route.COLLECTORS, collector, message.toBytes());
  }

  /**
   * Stamped with the present, since retention would soon delete a record with an old event's time.
   */
  public Record<byte[], Output> keyed(byte[] key, ProcessorContext<?, ?> context) {
    return new Record<>(key, this, context.currentSystemTimeMs());
  }

  public void send(byte[] key, ProcessorContext<byte[], Output> context) {
    context.forward(keyed(key, context));
  }
}
