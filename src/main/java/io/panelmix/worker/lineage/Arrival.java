package io.panelmix.worker.lineage;

import io.panelmix.worker.client.PanelHeaders;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A snapshot or tombstone, as far as it decides whether that is its panel's newest. */
public final class Arrival {
  private final Stamp stamp;
  private final boolean replayed;

  private Arrival(ConsumerRecord<?, ?> record, long time) {
    // A producer whose clock is ahead must not put its panel beyond the reach of a tombstone.
    long sentAt = Math.min(millisOrNow(PanelHeaders.sentAt(record)), System.currentTimeMillis());
    stamp = new Stamp(time, sentAt, record.partition(), record.offset(), false);
    replayed = !PanelHeaders.text(record, PanelHeaders.REPLAY_OF).isEmpty();
  }

  public static Arrival ofSnapshot(ConsumerRecord<?, ?> record, @Nullable Instant time) {
    return new Arrival(record, Math.max(Stamp.DELETED + 1, millisOrNow(time)));
  }

  public static Arrival ofTombstone(ConsumerRecord<?, ?> record) {
    return new Arrival(record, Stamp.DELETED);
  }

  public boolean isLateAfter(Arrival other) {
    return isLateAfter(other.stamp);
  }

  /** Snapshots go by their times. Tombstones and ties go by the order of sending. */
  boolean isLateAfter(@Nullable Stamp current) {
    if (current == null) {
      return false;
    }
    if (stamp.time() != current.time() && Math.min(stamp.time(), current.time()) != Stamp.DELETED) {
      return stamp.time() < current.time();
    }
    // One log's order is surer than two producers' clocks.
    boolean follows =
        !replayed && stamp.partition() == current.partition() && stamp.offset() >= current.offset();
    return !follows && stamp.sentAt() < current.sentAt();
  }

  Stamp stamp() {
    return stamp;
  }

  private static long millisOrNow(@Nullable Instant time) {
    return time == null ? System.currentTimeMillis() : time.toEpochMilli();
  }
}
