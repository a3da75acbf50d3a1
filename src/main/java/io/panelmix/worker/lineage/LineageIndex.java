package io.panelmix.worker.lineage;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The last record of each panel in each state partition, as far as they have been read. The heap
 * holds their offsets, and the bytes of only the recent ones.
 */
final class LineageIndex {
  private static final int LARGEST_CACHED = 256 << 10;
  private static final long CACHE_BYTES = 8 << 20;

  /** An older lineage is read again: its tombstone may have come and been compacted away unseen. */
  private static final Duration CACHE_AGE = Duration.ofMinutes(1);

  /** As long as Kafka keeps a tombstone by default. */
  private static final Duration DELETIONS_KEPT = Duration.ofDays(1);

  private final Map<String, List<Entry>> panels = new HashMap<>();
  private final Map<Entry, byte[]> cached = new LinkedHashMap<>();
  private long cachedBytes;
  private long prunedAt = System.currentTimeMillis();

  private record Entry(
      int partition, long offset, long writtenAt, boolean live, @Nullable Stamp stamp) {
    /**
     * A stamped tombstone went with one for every other copy, so a live entry must be newer. One of
     * version 0.1.0 left the other copies behind, and outranks those that are older.
     */
    boolean competes() {
      return live || stamp == null;
    }
  }

  /** Takes a committed record, and tells whether it was news. */
  synchronized boolean add(ConsumerRecord<byte[], byte[]> record) {
    String panelId = StateKeys.panelOf(record);
    List<Entry> entries = new ArrayList<>();
    for (Entry old : panels.getOrDefault(panelId, List.of())) {
      if (old.partition() != record.partition()) {
        entries.add(old);
      } else if (old.offset() >= record.offset()) {
        return false;
      } else {
        evict(old);
      }
    }
    byte[] value = record.value();
    Entry entry =
        new Entry(
            record.partition(),
            record.offset(),
            record.timestamp(),
            value != null,
            Stamp.of(record));
    entries.add(entry);
    panels.put(panelId, List.copyOf(entries));
    if (value != null && value.length <= LARGEST_CACHED) {
      cache(entry, value);
    }
    pruneIfDue();
    return true;
  }

  synchronized PanelState find(String panelId) {
    List<Entry> entries = panels.getOrDefault(panelId, List.of());
    List<Integer> copies = entries.stream().filter(Entry::live).map(Entry::partition).toList();
    Entry newest =
        entries.stream()
            .filter(entry -> copies.isEmpty() || entry.competes())
            .max(Comparator.comparingLong(Entry::writtenAt))
            .orElse(null);
    return newest == null || !newest.live()
        ? new PanelState(newest == null ? null : newest.stamp(), -1, -1, null, copies)
        : new PanelState(
            newest.stamp(), newest.partition(), newest.offset(), recent(newest), copies);
  }

  /** Hears that the log no longer has this lineage. */
  synchronized void forget(String panelId, PanelState gone) {
    panels.computeIfPresent(
        panelId,
        (same, entries) ->
            entries.stream()
                .filter(
                    entry ->
                        entry.partition() != gone.partition() || entry.offset() != gone.offset())
                .toList());
  }

  private byte @Nullable [] recent(Entry entry) {
    return System.currentTimeMillis() - entry.writtenAt() < CACHE_AGE.toMillis()
        ? cached.get(entry)
        : null;
  }

  private void cache(Entry entry, byte[] value) {
    cached.put(entry, value);
    cachedBytes += value.length;
    while (cachedBytes > CACHE_BYTES) {
      evict(cached.keySet().iterator().next());
    }
  }

  private void evict(Entry entry) {
    byte[] value = cached.remove(entry);
    cachedBytes -= value == null ? 0 : value.length;
  }

  private void pruneIfDue() {
    long horizon = System.currentTimeMillis() - DELETIONS_KEPT.toMillis();
    if (prunedAt < horizon) {
      prunedAt = System.currentTimeMillis();
      panels
          .values()
          .removeIf(
              entries ->
                  entries.stream().noneMatch(entry -> entry.live() || entry.writtenAt() > horizon));
    }
  }
}
