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
  private static final String POOLED = "other";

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

  /**
   * Keeps the states of a model, since other states may be the most frequent here. The rest join
   * its pooled state; if it has none, they become one that it does not know.
   */
  static StateDictionary.Closed into(
      List<String> settled, List<String> states, List<String> notes) {
    List<String> names = new ArrayList<>(settled);
    long others = states.stream().filter(state -> !settled.contains(state)).count();
    if (others > 0) {
      if (!names.get(names.size() - 1).matches("\\(*" + POOLED + "\\)*")) {
        names.add(unusedName(names));
      }
      notes.add(
          "--top-states kept the model's states, and %s became %s."
              .formatted(
                  Messages.counted(others, "other state"),
                  Messages.quoted(names.get(names.size() - 1))));
    }
    return new StateDictionary.Closed(
        names,
        states.stream()
            .map(state -> names.contains(state) ? names.indexOf(state) : names.size() - 1)
            .toList());
  }

  private static String unusedName(List<String> names) {
    String name = POOLED;
    while (names.contains(name)) {
      name = "(" + name + ")";
    }
    return name;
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
    String pooled = unusedName(names);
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
