package io.panelmix.fit;

import io.panelmix.math.LogMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds positions at which the transitions change, by binary segmentation. Each cut pays the log of
 * the number of places that it could have had, so the result is a lower bound on a Bayes factor
 * that averages over all cuts.
 *
 * @param positions where the periods after the first begin, rising
 */
record ChangePoints(List<Integer> positions, double logBayesFactor) {
  private static final int MOST_CUTS = 3;

  /**
   * A further cut must add this share of what the earlier ones gained, since each multiplies the
   * model's rows.
   */
  private static final double WORTH_A_CUT = 0.15;

  private static final double SEARCH_CONCENTRATION = 10;

  /** Empty if the steps are all at one position. */
  static Optional<ChangePoints> in(Steps steps) {
    int[] marks =
        IntStream.rangeClosed(0, steps.size())
            .filter(
                at -> at == 0 || at == steps.size() || steps.position(at) != steps.position(at - 1))
            .toArray();
    if (marks.length < 3) {
      return Optional.empty();
    }
    Urns urns = steps.byRow();
    double price = Math.log(marks.length - 2);
    List<Integer> ends = new ArrayList<>(List.of(0, marks.length - 1));
    double gained = 0;
    for (int cuts = 0; cuts < MOST_CUTS && (cuts == 0 || gained > 0); cuts++) {
      Cut best =
          IntStream.range(1, ends.size())
              .mapToObj(at -> bestCut(urns, marks, ends.get(at - 1), ends.get(at)))
              .max(Comparator.comparingDouble(Cut::gain))
              .orElseThrow();
      if (cuts > 0 && best.gain() - price < WORTH_A_CUT * gained) {
        break;
      }
      gained += best.gain() - price;
      ends.add(best.mark());
      Collections.sort(ends);
    }
    double[] logs =
        Urns.concentrations()
            .map(
                kappa ->
                    IntStream.range(1, ends.size())
                        .mapToDouble(
                            at ->
                                urns.logRatio(kappa, marks[ends.get(at - 1)], marks[ends.get(at)]))
                        .sum())
            .toArray();
    List<Integer> positions =
        ends.subList(1, ends.size() - 1).stream().map(mark -> steps.position(marks[mark])).toList();
    return Optional.of(
        new ChangePoints(
            positions,
            LogMath.logSum(logs)
                - Urns.LOG_CONCENTRATIONS
                - positions.size() * price
                - Math.log(MOST_CUTS)));
  }

  private record Cut(int mark, double gain) {}

  private static Cut bestCut(Urns urns, int[] marks, int first, int last) {
    int span = last - first;
    double[] before =
        urns.logRatios(SEARCH_CONCENTRATION, Arrays.copyOfRange(marks, first, last + 1));
    double[] after =
        urns.logRatios(
            SEARCH_CONCENTRATION,
            IntStream.rangeClosed(0, span).map(back -> marks[last - back]).toArray());
    Cut best = new Cut(first, Double.NEGATIVE_INFINITY);
    for (int at = 1; at < span; at++) {
      double gain = before[at] + after[span - at] - before[span];
      best = gain > best.gain() ? new Cut(first + at, gain) : best;
    }
    return best;
  }
}
