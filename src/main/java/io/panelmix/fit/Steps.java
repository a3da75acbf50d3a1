package io.panelmix.fit;

import io.panelmix.math.RowLayout;
import io.panelmix.math.Seed;
import io.panelmix.model.Draw;
import io.panelmix.model.rows.ModelRows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * The transitions of some series, in order of position, with their probabilities under a draw. Of
 * too many, it takes stretches chosen by their places alone, which leaves the checks valid.
 */
final class Steps {
  private static final int STRETCH = 16;

  private final List<Step> steps = new ArrayList<>();

  /** The row is numbered through all the clusters. */
  private record Step(long row, int outcome, int position, int earlier, double probability) {}

  Steps(ModelRows rows, Draw draw, int[] series, int most, Seed seed) {
    RowLayout layout = rows.counts().layout();
    int stride = 1 + IntStream.of(series).map(rows.counts()::transitionCount).sum() / (2 * most);
    for (int one : series) {
      int label = draw.partition().label(one);
      int turn = Math.floorMod(seed.child(one).value(), stride);
      rows.forEachStep(
          one,
          (row, outcome, position, earlier) -> {
            if (position / STRETCH % stride == turn) {
              steps.add(
                  new Step(
                      (long) label * layout.rowCount() + row,
                      outcome,
                      position,
                      earlier,
                      draw.probability(label, layout.firstCell(row) + outcome)));
            }
          });
    }
    steps.sort(Comparator.comparingInt(Step::position));
  }

  int size() {
    return steps.size();
  }

  int position(int step) {
    return steps.get(step).position();
  }

  /** Grouped by cluster and row. */
  Urns byRow() {
    return urns(Step::row);
  }

  /** Grouped by the value before the row's context too. */
  Urns byEarlierValue() {
    int width = 2 + steps.stream().mapToInt(Step::earlier).max().orElse(0);
    return urns(step -> step.row() * width + step.earlier() + 1);
  }

  private Urns urns(ToLongFunction<Step> group) {
    long[] groups = new long[size()];
    int[] outcomes = new int[size()];
    double[] probabilities = new double[size()];
    for (int at = 0; at < size(); at++) {
      Step step = steps.get(at);
      groups[at] = group.applyAsLong(step);
      outcomes[at] = step.outcome();
      probabilities[at] = step.probability();
    }
    return new Urns(groups, outcomes, probabilities);
  }
}
