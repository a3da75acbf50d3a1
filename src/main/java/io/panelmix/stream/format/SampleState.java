package io.panelmix.stream.format;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a collector knows of one panel's sample, beside its series. */
public final class SampleState {
  /** For {@link #published}: the workers have no snapshot of the panel. */
  public static final long NOTHING = -1;

  private final Map<Integer, Extent> extents = new TreeMap<>();
  private long published = NOTHING;
  private long publishedAt;

  /**
   * How much of a shard's entities a collector holds.
   *
   * @param population the panel's entities in the shard
   * @param cutoff all of them with a hash up to this were sent
   */
  public record Extent(long population, long cutoff) {}

  /** By shard, for those that have entities. */
  public Map<Integer, Extent> extents() {
    return Collections.unmodifiableMap(extents);
  }

  public void setExtent(int shard, Extent extent) {
    extents.compute(shard, (number, before) -> extent.population() == 0 ? null : extent);
  }

  /** The fingerprint of the last snapshot's content. */
  public long published() {
    return published;
  }

  public long publishedAt() {
    return publishedAt;
  }

  public void setPublished(long fingerprint, long time) {
    published = fingerprint;
    publishedAt = time;
  }

  public byte[] toBytes() {
    ByteWriter out = new ByteWriter().number(published).number(publishedAt).number(extents.size());
    extents.forEach(
        (shard, extent) -> out.number(shard).number(extent.population()).number(extent.cutoff()));
    return out.toBytes();
  }

  public static SampleState of(byte @Nullable [] bytes) {
    SampleState state = new SampleState();
    if (bytes != null) {
      ByteReader in = new ByteReader(bytes);
      state.setPublished(in.number(), in.number());
      for (int left = in.integer(); left > 0; left--) {
        state.setExtent(in.integer(), new Extent(in.number(), in.number()));
      }
    }
    return state;
  }
}
