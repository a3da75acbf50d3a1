package io.panelmix.stream.shard;

import io.panelmix.stream.format.KeyKind;
import io.panelmix.stream.instance.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** Passes over a range of keys, a slice at a time. It holds nothing open between slices. */
final class StoreScan {
  private static final int BATCH_ENTRIES = 1000;
  private static final int BATCH_BYTES = 1 << 20;

  private final KeyValueStore<Bytes, byte[]> store;
  private final Bytes end;
  private Bytes next;
  private long left;

  /** Over at most this many keys, from one up to but not including another. */
  StoreScan(KeyValueStore<Bytes, byte[]> store, Bytes start, Bytes end, long most) {
    this.store = store;
    this.next = start;
    this.end = end;
    left = most;
  }

  /** Visits at least one entry, if any is left, and says whether the pass is over. */
  boolean advance(Slice slice, BiConsumer<Bytes, byte[]> visitor) {
    for (List<KeyValue<Bytes, byte[]>> batch = read(); !batch.isEmpty(); batch = read()) {
      for (KeyValue<Bytes, byte[]> entry : batch) {
        visitor.accept(entry.key, entry.value);
        left--;
        next = KeyKind.after(entry.key);
        if (slice.isOver()) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether a pass that is over stopped at its limit. */
  boolean reachedLimit() {
    return left == 0;
  }

  /**
   * Read before the visit, because a write can evict cached entries that an open iterator then
   * misses.
   */
  private List<KeyValue<Bytes, byte[]>> read() {
    List<KeyValue<Bytes, byte[]>> batch = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(next, end)) {
      for (long bytes = 0;
          batch.size() < Math.min(left, BATCH_ENTRIES)
              && bytes < BATCH_BYTES
              && entries.hasNext(); ) {
        KeyValue<Bytes, byte[]> entry = entries.next();
        batch.add(entry);
        bytes += entry.value.length;
      }
    }
    return batch;
  }
}
