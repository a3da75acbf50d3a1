package io.panelmix.sampler.coupled.jump;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;

/** How often chains have had each list of slot counts, in rising order. Not safe to share. */
public final class SlotTally {
  private final Map<List<Integer>, Double> weights = new LinkedHashMap<>();
  private double total;

  public void add(int[] sortedSlots, double weight) {
    weights.merge(Arrays.stream(sortedSlots).boxed().toList(), weight, Double::sum);
    total += weight;
  }

  /** Adds another tally, scaled to a total of 1. */
  public void addShares(SlotTally other) {
    other.forEachShare(this::add);
  }

  public void forEachShare(ObjDoubleConsumer<int[]> action) {
    weights.forEach(
        (slots, weight) ->
            action.accept(slots.stream().mapToInt(count -> count).toArray(), weight / total));
  }
}
