package io.panelmix.fit;

import io.panelmix.math.RowLayout;
import io.panelmix.model.Partition;
import io.panelmix.model.likelihood.Likelihood;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.Panel;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds panels in which most series never move, and one cluster holds such series in different
 * states. Their transitions fit one chain that seldom moves, so no test of fit objects; but the
 * clusters then miss what most tells them apart.
 */
final class Stayers {
  /** A shorter series may well stay by chance. */
  private static final int FEWEST_STAYS = 5;

  private static final double MOST = 0.5;
  private static final double NEARLY_ALL = 0.9;

  /**
   * The share of the series that must be stayers in other states than the commonest of their
   * cluster.
   */
  private static final double POOLED = 0.1;

  private Stayers() {}

  /**
   * The share of these series that never move, or 0 if it is no concern. First states that are
   * evenly spread, as in an experiment or a simulation, were most likely assigned and say nothing
   * of a series, unless nearly none moves.
   */
  static double share(Panel panel, Partition partition, int[] series) {
    int states = panel.stateCount();
    int[][] stayers = new int[partition.clusterCount()][states];
    int[] firsts = new int[states];
    for (int one : series) {
      int first = ModelRows.firstValue(panel, one);
      int entry = panel.firstEntry(one);
      if (first != Panel.MISSING) {
        firsts[first]++;
      }
      if (panel.firstEntry(one + 1) == entry + 1
          && panel.cellAt(entry) == first * states + first
          && panel.countAt(entry) >= FEWEST_STAYS) {
        stayers[partition.label(one)][first]++;
      }
    }
    double all = Stream.of(stayers).flatMapToInt(IntStream::of).sum();
    double pooled =
        all - Stream.of(stayers).mapToInt(counts -> IntStream.of(counts).max().orElseThrow()).sum();
    double share = all / series.length;
    return pooled >= POOLED * series.length && share >= (isUneven(firsts) ? MOST : NEARLY_ALL)
        ? share
        : 0;
  }

  /** By the Bayes factor of a uniform prior on the probabilities against equal ones. */
  private static boolean isUneven(int[] counts) {
    double[] ones = new double[counts.length];
    Arrays.fill(ones, 1);
    return Likelihood.logBlock(counts, ones, RowLayout.ofWidths(counts.length))
            + IntStream.of(counts).sum() * Math.log(counts.length)
        >= Misfit.DECISIVE;
  }
}
