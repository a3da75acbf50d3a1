package io.panelmix.summary.point;

import io.panelmix.model.Partition;
import io.panelmix.summary.partition.DrawnPartitions;
import io.panelmix.summary.partition.EqualSeries;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The partition of least expected loss among all partitions of a few series that keep equal ones
 * together.
 *
 * <p>Up to a constant, that loss is a sum over the blocks B of c(B) = f(|B|) − 2 E Σ_S f(|B ∩ S|),
 * where S runs over the blocks of a draw. Newton's formula f(n) = Σ_j C(n, j) Δ^j f(0) turns the
 * expectation into Σ_{T ⊆ B} Δ^|T| f(0) P(T lies in one cluster), which two transforms over subsets
 * give for every B. A recursion over subsets then finds the cheapest partition in 3^N / 2 steps.
 */
final class ExactOptimum {
  static final int MAX_SERIES = 16;

  private ExactOptimum() {}

  static Partition of(DrawnPartitions draws, EqualSeries equal, LossFunction loss) {
    int seriesCount = draws.seriesCount();
    double[] costs = blockCosts(draws, loss);
    forbidDividing(equal, costs);
    double[] least = new double[costs.length];
    int[] firstBlock = new int[costs.length];
    for (int set = 1; set < costs.length; set++) {
      int lowest = Integer.lowestOneBit(set);
      int others = set ^ lowest;
      double best = costs[set];
      firstBlock[set] = set;
      for (int rest = others; rest != 0; rest = (rest - 1) & others) {
        double cost = costs[set ^ rest] + least[rest];
        if (cost < best) {
          best = cost;
          firstBlock[set] = set ^ rest;
        }
      }
      least[set] = best;
    }
    int[] blocks =
        IntStream.iterate(costs.length - 1, set -> set != 0, set -> set ^ firstBlock[set])
            .map(set -> firstBlock[set])
            .toArray();
    return Partition.ofBlocks(seriesCount, blocks);
  }

  private static void forbidDividing(EqualSeries equal, double[] costs) {
    for (int group = 0; group < equal.groupCount(); group++) {
      int whole = equal.members(group).map(series -> 1 << series).sum();
      for (int set = 1; set < costs.length && equal.size(group) > 1; set++) {
        if ((set & whole) != 0 && (set & whole) != whole) {
          costs[set] = Double.POSITIVE_INFINITY;
        }
      }
    }
  }

  private static double[] blockCosts(DrawnPartitions draws, LossFunction loss) {
    double[] table = blockProbabilities(draws);
    for (int bit = 1; bit < table.length; bit <<= 1) {
      for (int set = bit; set < table.length; set = (set + 1) | bit) {
        table[set ^ bit] += table[set];
      }
    }
    double[] differences = forwardDifferences(loss, draws.seriesCount());
    Arrays.setAll(table, set -> table[set] * differences[Integer.bitCount(set)]);
    for (int bit = 1; bit < table.length; bit <<= 1) {
      for (int set = bit; set < table.length; set = (set + 1) | bit) {
        table[set] += table[set ^ bit];
      }
    }
    Arrays.setAll(table, set -> loss.term(Integer.bitCount(set)) - 2 * table[set]);
    return table;
  }

  /** The probability that each set of series is a cluster. */
  private static double[] blockProbabilities(DrawnPartitions draws) {
    double[] table = new double[1 << draws.seriesCount()];
    for (int index = 0; index < draws.size(); index++) {
      Partition partition = draws.get(index);
      int[] blocks = new int[partition.clusterCount()];
      for (int series = 0; series < partition.seriesCount(); series++) {
        blocks[partition.label(series)] |= 1 << series;
      }
      for (int block : blocks) {
        table[block] += (double) draws.weight(index) / draws.drawCount();
      }
    }
    return table;
  }

  /** Δ^j f(0), for j from 0 to N. */
  private static double[] forwardDifferences(LossFunction loss, int seriesCount) {
    double[] differences = new double[seriesCount + 1];
    Arrays.setAll(differences, loss::term);
    for (int order = 1; order <= seriesCount; order++) {
      for (int j = seriesCount; j >= order; j--) {
        differences[j] -= differences[j - 1];
      }
    }
    return differences;
  }
}
