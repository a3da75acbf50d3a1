package io.panelmix.stream.meter;

import io.panelmix.stream.format.PanelTally;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** The entities of some shards, over all panels. */
public final class Census {
  private long entities;
  private long surprising;
  private final Map<Integer, Long> segments = new HashMap<>();

  public static Census of(Collection<PanelTally> tallies) {
    Census census = new Census();
    tallies.forEach(tally -> census.add(tally.entities(), tally.surprising(), tally.segments()));
    return census;
  }

  static Census sum(Collection<Census> parts) {
    Census census = new Census();
    parts.forEach(part -> census.add(part.entities, part.surprising, part.segments));
    return census;
  }

  long entities() {
    return entities;
  }

  long surprising() {
    return surprising;
  }

  long assigned() {
    return segments.values().stream().mapToLong(count -> count).sum();
  }

  Map<Integer, Long> segments() {
    return segments;
  }

  private void add(long moreEntities, long moreSurprising, Map<Integer, Long> moreSegments) {
    entities += moreEntities;
    surprising += moreSurprising;
    moreSegments.forEach((cluster, count) -> segments.merge(cluster, count, Long::sum));
  }
}
