package io.panelmix.stream.format;

import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** What a shard tells a collector. The key is the panel's id, unless it is {@link Refreshed}. */
public sealed interface SampleMessage {
  byte[] toBytes();

  static SampleMessage of(byte[] bytes) {
    ByteReader in = new ByteReader(bytes);
    return switch (in.integer()) {
      case Part.TAG -> Part.read(in);
      case Removed.TAG -> new Removed(in.integer(), EntityKey.of(in.bytes()));
      case Refreshed.TAG -> new Refreshed(in.integer(), in.number());
      default -> throw new IllegalStateException("a record for a collector is of no known kind");
    };
  }

  /**
   * Replaces the shard's sampled entities from one key on.
   *
   * @param series each entity's {@link StoredSeries}, by its key, in order
   * @param extent set in the last part, which replaces all up to the panel's end; the others
   *     replace up to their last entity
   */
  record Part(
      int shard,
      Bytes from,
      NavigableMap<Bytes, byte[]> series,
      SampleState.@Nullable Extent extent)
      implements SampleMessage {
    private static final int TAG = 0;

    @Override
    public byte[] toBytes() {
      ByteWriter out =
          new ByteWriter().number(TAG).number(shard).bytes(from.get()).number(series.size());
      series.forEach((key, steps) -> out.bytes(key.get()).bytes(steps));
      out.truth(extent != null);
      return (extent == null ? out : out.number(extent.population()).number(extent.cutoff()))
          .toBytes();
    }

    private static Part read(ByteReader in) {
      int shard = in.integer();
      Bytes from = Bytes.wrap(in.bytes());
      NavigableMap<Bytes, byte[]> series = new TreeMap<>();
      for (int left = in.integer(); left > 0; left--) {
        series.put(Bytes.wrap(in.bytes()), in.bytes());
      }
      return new Part(
          shard,
          from,
          series,
          in.truth() ? new SampleState.Extent(in.number(), in.number()) : null);
    }
  }

  /** An entity was forgotten, which cannot wait for the next refresh. */
  record Removed(int shard, EntityKey key) implements SampleMessage {
    private static final int TAG = 1;

    @Override
    public byte[] toBytes() {
      return new ByteWriter().number(TAG).number(shard).bytes(key.bytes().get()).toBytes();
    }
  }

  /** The shard has sent all that it has for the refresh that began at this time. */
  record Refreshed(int shard, long time) implements SampleMessage {
    private static final int TAG = 2;

    @Override
    public byte[] toBytes() {
      return new ByteWriter().number(TAG).number(shard).number(time).toBytes();
    }
  }
}
