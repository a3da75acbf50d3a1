package io.panelmix.fit;

import io.panelmix.math.LogMath;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Observations, each in a group, to which a draw gives probabilities θ. The alternative lets each
 * group have its own, from Dirichlet(κ θ), and so predicts by a Pólya urn. If θ is right, the ratio
 * of the two predictions is a martingale with mean 1, whichever observations are taken.
 */
final class Urns {
  /** The values of κ, from groups that are nothing like θ to groups that are nearly so. */
  private static final double[] CONCENTRATIONS = {2, 10, 50, 250};

  static final double LOG_CONCENTRATIONS = Math.log(CONCENTRATIONS.length);

  /** No ratio is then so large that a product can overflow before its logarithm is taken. */
  private static final double LEAST_PROBABILITY = 1e-100;

  private static final double LARGE = 1e100;

  private final int[] groups;
  private final int[] cells;
  private final double[] inverses;
  private final int groupCount;
  private final int cellCount;

  /** Takes each observation's group, which is any number from 0, its outcome, and its θ. */
  Urns(long[] groupKeys, int[] outcomes, double[] probabilities) {
    groups = numbered(groupKeys);
    int width = 1 + IntStream.of(outcomes).max().orElse(0);
    long[] cellKeys = new long[outcomes.length];
    inverses = new double[outcomes.length];
    for (int at = 0; at < outcomes.length; at++) {
      cellKeys[at] = (long) groups[at] * width + outcomes[at];
      inverses[at] = 1 / Math.max(LEAST_PROBABILITY, probabilities[at]);
    }
    cells = numbered(cellKeys);
    groupCount = 1 + IntStream.of(groups).max().orElse(0);
    cellCount = 1 + IntStream.of(cells).max().orElse(0);
  }

  /**
   * Numbers from 0, equal where the keys are. Keys that are small enough to index an array serve as
   * they are.
   */
  private static int[] numbered(long[] keys) {
    boolean small = LongStream.of(keys).max().orElse(0) < keys.length;
    Map<Long, Integer> numbers = new HashMap<>();
    int[] numbered = new int[keys.length];
    for (int at = 0; at < keys.length; at++) {
      numbered[at] =
          small ? (int) keys[at] : numbers.computeIfAbsent(keys[at], key -> numbers.size());
    }
    return numbered;
  }

  /**
   * The log Bayes factor of all the observations, with κ equally likely to have any of its values.
   */
  double logBayesFactor() {
    return LogMath.logSum(
            DoubleStream.of(CONCENTRATIONS)
                .map(kappa -> logRatio(kappa, 0, groups.length))
                .toArray())
        - LOG_CONCENTRATIONS;
  }

  static DoubleStream concentrations() {
    return DoubleStream.of(CONCENTRATIONS);
  }

  /** The log ratio of the observations from {@code from} up to {@code to}, in fresh urns. */
  double logRatio(double kappa, int from, int to) {
    return logRatios(kappa, new int[] {from, to})[1];
  }

  /**
   * The log ratio of the observations between the first mark and each mark. The marks all rise, or
   * all fall.
   */
  double[] logRatios(double kappa, int[] marks) {
    int[] inGroup = new int[groupCount];
    int[] inCell = new int[cellCount];
    double[] logs = new double[marks.length];
    for (int mark = 1; mark < marks.length; mark++) {
      double log = logs[mark - 1];
      double product = 1;
      for (int at = Math.min(marks[mark - 1], marks[mark]),
              end = Math.max(marks[mark - 1], marks[mark]);
          at < end;
          at++) {
        product *= (kappa + inCell[cells[at]]++ * inverses[at]) / (kappa + inGroup[groups[at]]++);
        if (product > LARGE || product < 1 / LARGE) {
          log += Math.log(product);
          product = 1;
        }
      }
      logs[mark] = log + Math.log(product);
    }
    return logs;
  }
}
