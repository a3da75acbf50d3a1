package io.panelmix.scoring;

import io.panelmix.math.Seed;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the model takes as given about a series: where its values are, and those that it does not
 * predict. Series with one outline are the ones that a series' surprise compares it with.
 *
 * @param covariates those that have a value
 */
record Outline(List<Run> runs, List<Integer> covariates) {
  /** The first value of a run that the model predicts. */
  static final int PREDICTED = -1;

  /**
   * Values in a row, with none missing.
   *
   * @param position that of the first, from 1; without periods it is 1, since it makes no
   *     difference
   * @param first the first value, or {@link #PREDICTED}
   */
  record Run(int channel, int position, int first, int transitions) {}

  /** The number of outcomes that the model predicts. */
  long steps() {
    return covariates.size()
        + runs.stream()
            .mapToLong(run -> run.transitions() + (run.first() == PREDICTED ? 1L : 0L))
            .sum();
  }

  boolean hasGaps() {
    return IntStream.range(1, runs.size())
        .anyMatch(at -> runs.get(at).channel() == runs.get(at - 1).channel());
  }

  Seed seed() {
    Seed seed = new Seed(0);
    for (Run run : runs) {
      seed =
          seed.child(run.channel())
              .child(run.position())
              .child(run.first())
              .child(run.transitions());
    }
    return seed;
  }
}
