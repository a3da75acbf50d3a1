package io.panelmix.files.series;

import io.panelmix.files.text.Messages;
import io.panelmix.files.text.NaturalOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Keeps the most frequent states, and makes one state of all the others. */
final class StatePool {
  private final List<String> states;
  private final long[] weights;
  private final int[] kept;

  /** Of equally frequent states, those first in order are kept, whatever the order of the rows. */
  StatePool(List<String> states, long[] weights, int count) {
    this.states = states;
    this.weights = weights;
    kept =
        IntStream.range(0, states.size())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingLong(code -> -weights[code])
                    .thenComparing(states::get, NaturalOrder::compare))
            .limit(count)
            .mapToInt(code -> code)
            .sorted()
            .toArray();
  }

  int[] kept() {
    return kept;
  }

  /** The pooled state comes last. */
  StateDictionary.Closed close(List<String> notes) {
    List<String> names =
        new ArrayList<>(NaturalOrder.ofStates(IntStream.of(kept).mapToObj(states::get).toList()));
    List<Integer> codes = new ArrayList<>(Collections.nCopies(states.size(), kept.length));
    IntStream.of(kept).forEach(code -> codes.set(code, names.indexOf(states.get(code))));
    String pooled = "other";
    while (names.contains(pooled)) {
      pooled = "(" + pooled + ")";
    }
    names.add(pooled);
    long all = LongStream.of(weights).sum();
    notes.add(
        "%s, with %s of the %s values, became %s."
            .formatted(
                Messages.counted(states.size() - kept.length, "rarer state"),
                all - IntStream.of(kept).mapToLong(code -> weights[code]).sum(),
                all,
                Messages.quoted(pooled)));
    return new StateDictionary.Closed(names, codes);
  }
}
