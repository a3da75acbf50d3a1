package io.panelmix.stream.snapshot;

import io.panelmix.stream.format.EntityKey;
import io.panelmix.stream.format.KeyKind;
import io.panelmix.stream.format.SampleMessage;
import io.panelmix.stream.format.SampleState;
import io.panelmix.stream.format.ShardProgress;
import io.panelmix.stream.format.StoredSeries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The stored samples of a collector's panels. */
final class Samples {
  private final KeyValueStore<Bytes, byte[]> store;

  /** One entity, with its {@link StoredSeries}. */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  record Member(EntityKey key, byte[] series) {
    int bytes() {
      return key.bytes().get().length + series.length;
    }
  }

  Samples(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
  }

  List<String> panels() {
    List<String> panels = new ArrayList<>();
    forEach(
        KeyKind.PANEL.start(), KeyKind.PANEL.end(), entry -> panels.add(KeyKind.textOf(entry.key)));
    return panels;
  }

  SampleState state(String panel) {
    return SampleState.of(store.get(KeyKind.PANEL.key(panel)));
  }

  void setState(String panel, SampleState state) {
    boolean empty = state.extents().isEmpty() && state.published() == SampleState.NOTHING;
    store.put(KeyKind.PANEL.key(panel), empty ? null : state.toBytes());
  }

  /** Writes only what differs, so a quiet sample costs the changelog nothing. */
  void replace(String panel, SampleMessage.Part part) {
    int shard = part.shard();
    SampleState.Extent extent = part.extent();
    Map<Bytes, byte @Nullable []> writes = new HashMap<>();
    part.series().forEach((key, series) -> writes.put(keyOf(shard, key), series));
    Bytes end = extent == null ? part.series().lastKey() : EntityKey.endOf(panel);
    forEach(
        keyOf(shard, part.from()),
        keyOf(shard, end),
        entry -> {
          byte[] series = writes.get(entry.key);
          if (Arrays.equals(series, entry.value)) {
            writes.remove(entry.key);
          } else {
            writes.put(entry.key, series);
          }
        });
    writes.forEach(store::put);
    if (extent != null) {
      SampleState state = state(panel);
      state.setExtent(shard, extent);
      setState(panel, state);
    }
  }

  /** Whether it was there. */
  boolean remove(int shard, EntityKey key) {
    Bytes stored = keyOf(shard, key.bytes());
    return store.get(stored) != null && store.delete(stored) != null;
  }

  /** The start of the last refresh that the shard has finished. */
  long refreshed(int shard) {
    return ShardProgress.of(store.get(KeyKind.REFRESHED.key(shard))).refreshed();
  }

  void setRefreshed(int shard, long time) {
    store.put(
        KeyKind.REFRESHED.key(shard),
        new ShardProgress(time, ShardProgress.NONE, ShardProgress.NONE).toBytes());
  }

  /**
   * The panel's entities of the lowest hashes, in that order, up to a number and a size. None with
   * a lower hash than the last is missing.
   */
  List<Member> lowest(String panel, SampleState state, int most, long mostBytes) {
    NavigableMap<Bytes, Member> kept = new TreeMap<>();
    var limits =
        new Object() {
          long cutoff =
              state.extents().values().stream()
                  .mapToLong(SampleState.Extent::cutoff)
                  .min()
                  .orElse(0);
          long bytes;
        };
    for (int shard : state.extents().keySet()) {
      int prefix = KeyKind.SAMPLED.key(shard).get().length;
      forEach(
          keyOf(shard, EntityKey.startOf(panel)),
          keyOf(shard, EntityKey.endOf(panel)),
          entry -> {
            Member member =
                new Member(
                    EntityKey.of(
                        Arrays.copyOfRange(entry.key.get(), prefix, entry.key.get().length)),
                    entry.value);
            if (member.key().hash() <= limits.cutoff) {
              kept.put(member.key().bytes(), member);
              limits.bytes += member.bytes();
            }
            while (kept.size() > most || limits.bytes > mostBytes) {
              Member dropped = kept.pollLastEntry().getValue();
              limits.cutoff = dropped.key().hash();
              limits.bytes -= dropped.bytes();
            }
          });
    }
    return List.copyOf(kept.values());
  }

  private void forEach(Bytes from, Bytes to, Consumer<KeyValue<Bytes, byte[]>> visitor) {
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(from, to)) {
      entries.forEachRemaining(visitor);
    }
  }

  private static Bytes keyOf(int shard, Bytes entityKey) {
    return KeyKind.join(KeyKind.SAMPLED.key(shard).get(), entityKey.get());
  }
}
