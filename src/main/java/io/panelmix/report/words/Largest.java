package io.panelmix.report.words;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Picks the states or levels that there is room to show. */
public final class Largest {
  private Largest() {}

  /** The positions of the largest positive amounts, the largest first. */
  public static List<Integer> of(List<? extends Number> amounts, int most) {
    return IntStream.range(0, amounts.size())
        .filter(at -> amounts.get(at).doubleValue() > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(at -> -amounts.get(at).doubleValue()))
        .limit(most)
        .toList();
  }

  /**
   * All the positions if they are few enough, and else those of the largest, in their own order.
   */
  public static List<Integer> orAll(List<? extends Number> amounts, int most) {
    return amounts.size() <= most
        ? IntStream.range(0, amounts.size()).boxed().toList()
        : of(amounts, most).stream().sorted().toList();
  }
}
