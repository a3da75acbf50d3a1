package io.panelmix.stream.format;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The steps of a sampled entity: names of states, with null for a break. */
public final class StoredSeries {
  private StoredSeries() {}

  public static byte[] toBytes(List<@Nullable String> steps) {
    ByteWriter out = new ByteWriter().number(steps.size());
    steps.forEach(out::state);
    return out.toBytes();
  }

  public static List<@Nullable String> of(byte[] bytes) {
    ByteReader in = new ByteReader(bytes);
    List<@Nullable String> steps = new ArrayList<>();
    for (int left = in.integer(); left > 0; left--) {
      steps.add(in.stateOrNull());
    }
    return steps;
  }
}
