package io.panelmix.scoring;

import io.panelmix.math.LogMath;
import io.panelmix.model.Model;
import io.panelmix.model.prior.DirichletWeightsPrior;
import io.panelmix.model.prior.PartitionPrior;
import io.panelmix.model.prior.SlotPrior;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Where the prior puts one more series, given a partition: the ratio of the probabilities of the
 * two partitions. This is the mean of the weights that a draw samples, and so has none of their
 * noise.
 */
final class JoiningWeights {
  private final Model model;
  private final Map<List<Integer>, Double> logProbabilities = new HashMap<>();

  JoiningWeights(Model model) {
    this.model = model;
  }

  /** The probability of each cluster, and last that of a new one. */
  double[] of(int[] sizes) {
    double[] logs = new double[sizes.length + 1];
    for (int joined = 0; joined < logs.length; joined++) {
      int[] grown = Arrays.copyOf(sizes, Math.max(sizes.length, joined + 1));
      grown[joined]++;
      logs[joined] =
          grown.length > model.maxClusters()
              ? Double.NEGATIVE_INFINITY
              : logProbabilities.computeIfAbsent(
                  IntStream.of(grown).sorted().boxed().toList(), this::logProbability);
    }
    double logTotal = LogMath.logSum(logs);
    return DoubleStream.of(logs).map(log -> Math.exp(log - logTotal)).toArray();
  }

  private double logProbability(List<Integer> sorted) {
    int[] sizes = sorted.stream().mapToInt(size -> size).toArray();
    PartitionPrior prior =
        model.freeWeights()
            ? new DirichletWeightsPrior(
                model.maxClusters(), model.alpha(), IntStream.of(sizes).sum())
            : new SlotPrior(model);
    return prior.logProbability(sizes);
  }
}
