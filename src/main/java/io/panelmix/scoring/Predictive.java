package io.panelmix.scoring;

import io.panelmix.math.CumulativeWeights;
import io.panelmix.math.LogMath;
import io.panelmix.math.Memo;
import io.panelmix.scoring.Mixture.Parameters;
import io.panelmix.scoring.ModelContents.Component;
import io.panelmix.scoring.ModelContents.SavedDraw;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The distribution of one more series over some draws. Its components are the clusters of every
 * draw, which are the known ones, and then a new cluster for each draw. Safe to share.
 */
final class Predictive {
  private final Mixture mixture;
  private final double[] logWeights;
  private final int known;
  private final double logKnownWeight;
  private final double[] cumulativeKnownWeights;

  Predictive(SavedRows rows, List<SavedDraw> draws, Memo.Pool pool) {
    List<Parameters> components = new ArrayList<>();
    List<Parameters> newClusters = new ArrayList<>();
    for (SavedDraw draw : draws) {
      double[] gamma =
          draw.gamma().isEmpty()
              ? rows.fixedGamma()
              : draw.gamma().stream().mapToDouble(value -> value).toArray();
      draw.components()
          .forEach(
              part ->
                  components.add(
                      new Parameters(gamma, unboxed(part.cells()), unboxed(part.counts()))));
      newClusters.add(new Parameters(gamma));
    }
    double[] weights =
        draws.stream()
            .flatMap(draw -> draw.components().stream())
            .mapToDouble(Component::weight)
            .toArray();
    double[] newWeights = draws.stream().mapToDouble(SavedDraw::newWeight).toArray();
    // Under a fixed γ the new clusters of all draws are one.
    boolean fixed = draws.get(0).gamma().isEmpty();
    components.addAll(fixed ? newClusters.subList(0, 1) : newClusters);
    known = weights.length;
    mixture = new Mixture(rows.layout(), components, pool);
    logWeights =
        DoubleStream.concat(
                DoubleStream.of(weights),
                fixed
                    ? DoubleStream.of(DoubleStream.of(newWeights).sum())
                    : DoubleStream.of(newWeights))
            .map(weight -> Math.log(weight) - Math.log(draws.size()))
            .toArray();
    logKnownWeight = LogMath.logSum(Arrays.copyOf(logWeights, known));
    cumulativeKnownWeights = CumulativeWeights.inPlace(weights);
  }

  static int[] unboxed(List<Integer> numbers) {
    return numbers.stream().mapToInt(number -> number).toArray();
  }

  Mixture mixture() {
    return mixture;
  }

  /** The log probability of each component together with the counts. */
  double[] logJoint(SeriesCounts counts) {
    double[] logs = mixture.logLikelihoods(counts.byRow());
    for (int component = 0; component < logs.length; component++) {
      logs[component] += logWeights[component];
    }
    return logs;
  }

  /**
   * The log Bayes factor of a new cluster against the known ones. The weight of a new cluster has
   * no part in it.
   */
  double logBayesFactor(SeriesCounts counts) {
    double[] logs = mixture.logLikelihoods(counts.byRow());
    double[] ofNew = Arrays.copyOfRange(logs, known, logs.length);
    double[] ofKnown = new double[known];
    Arrays.setAll(ofKnown, component -> logs[component] + logWeights[component]);
    return Mixture.normalise(ofNew)
        - Math.log(ofNew.length)
        - Mixture.normalise(ofKnown)
        + logKnownWeight;
  }

  /** The probability of each known component, given that the counts are from one of them. */
  double[] givenKnown(SeriesCounts counts) {
    double[] weights = Arrays.copyOf(logJoint(counts), known);
    Mixture.normalise(weights);
    return weights;
  }

  double massOfNew(double[] posterior) {
    double mass = 0;
    for (int component = known; component < posterior.length; component++) {
      mass += posterior[component];
    }
    return mass;
  }

  int drawKnown(UniformRandomProvider random) {
    return Math.min(known - 1, CumulativeWeights.pick(cumulativeKnownWeights, random.nextDouble()));
  }
}
