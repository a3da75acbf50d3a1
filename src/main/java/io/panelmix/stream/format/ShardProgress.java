package io.panelmix.stream.format;

import org.jspecify.annotations.Nullable;

/**
 * How far a shard has come, in milliseconds since 1970. Each is {@link #NONE} at first.
 *
 * @param refreshed the start of the last refresh for which it sent its samples
 * @param eventClock the event time by which it last judged idleness
 * @param forgotten the latest Kafka timestamp of a request to forget
 */
public record ShardProgress(long refreshed, long eventClock, long forgotten) {
  public static final long NONE = Long.MIN_VALUE;

  public byte[] toBytes() {
    return new ByteWriter().number(refreshed).number(eventClock).number(forgotten).toBytes();
  }

  public static ShardProgress of(byte @Nullable [] bytes) {
    if (bytes == null) {
      return new ShardProgress(NONE, NONE, NONE);
    }
    ByteReader in = new ByteReader(bytes);
    return new ShardProgress(in.number(), in.number(), in.number());
  }
}
