package io.panelmix.sampler.coupled.collapsed;

import io.panelmix.math.LogMath;
import io.panelmix.sampler.coupled.jump.Approximation;
import io.panelmix.sampler.coupled.move.Reference;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/**
 * Which cluster has each of a reference's names, under free weights. A name may have no cluster,
 * and a cluster no name.
 */
final class Naming {
  private static final int NONE = -1;
  private static final int PROPOSALS_PER_NAME = 6;

  private final int clusters;

  /** By name. */
  private final int[] holders;

  private Naming(int clusters, int[] holders) {
    this.clusters = clusters;
    this.holders = holders;
  }

  /** The log number of namings. */
  static double logCount(int names, int clusters) {
    return LogMath.logSum(logCountsByNamesUsed(names, clusters));
  }

  /** Gives a chain state at rest each naming with the same chance. */
  static void nameAtRandom(ChainState chain, int names, Variates random) {
    int used = LogMath.pick(logCountsByNamesUsed(names, chain.components), random.generator());
    int[] nameOrder = random.permutation(names);
    int[] clusterOrder = random.permutation(chain.components);
    int[] holders = new int[names];
    for (int rank = 0; rank < names; rank++) {
      holders[nameOrder[rank]] = rank < used ? clusterOrder[rank] : NONE;
    }
    new Naming(chain.components, holders).apply(chain);
  }

  /**
   * Metropolis steps under q^(1−β), each of which offers a name to a cluster or to none. The
   * posterior does not see names. Returns the gain in log π − log q.
   */
  static double rename(
      Posterior posterior, Reference q, ChainState chain, double beta, Variates random) {
    int[] before = chain.settle();
    int[] holders = new int[q.named()];
    Arrays.fill(holders, NONE);
    for (int c = 0; c < before.length; c++) {
      if (before[c] < holders.length) {
        holders[before[c]] = c;
      }
    }
    double[][] sums =
        MarginalApproximation.columnSums(posterior, chain, Objects.requireNonNull(q.logLabels()));
    double[] urnFactors = new double[chain.components];
    Arrays.setAll(urnFactors, c -> LogMath.logRising(posterior.weightShape, chain.size(c)));
    ToDoubleFunction<Naming> logDensity =
        naming -> naming.logDensity(posterior, chain, sums, urnFactors);
    Naming naming = new Naming(chain.components, holders);
    double first = logDensity.applyAsDouble(naming);
    double log = first;
    for (int turn = 0; turn < PROPOSALS_PER_NAME * holders.length; turn++) {
      Naming proposed =
          naming.giving(random.below(holders.length), random.below(chain.components + 1) - 1);
      double proposedLog = logDensity.applyAsDouble(proposed);
      if (random.accepts((1 - beta) * (proposedLog - log))) {
        naming = proposed;
        log = proposedLog;
      }
    }
    naming.apply(chain);
    return first - log;
  }

  /** The name's former holder takes the cluster's former name, so the move is its own reverse. */
  private Naming giving(int name, int cluster) {
    int[] changed = holders.clone();
    for (int other = 0; other < changed.length && cluster != NONE; other++) {
      changed[other] = holders[other] == cluster ? holders[name] : holders[other];
    }
    changed[name] = cluster;
    return new Naming(clusters, changed);
  }

  private double logDensity(
      Posterior posterior, ChainState chain, double[][] sums, double[] urnFactors) {
    int[] labels = labels();
    if (labels.length > posterior.slots) {
      return Double.NEGATIVE_INFINITY;
    }
    double log = 0;
    int unnamed = 0;
    int inUrn = 0;
    for (int c = 0; c < clusters; c++) {
      log += sums[c][Math.min(labels[c], holders.length)];
      if (labels[c] >= holders.length) {
        log += urnFactors[c];
        unnamed++;
        inUrn += chain.size(c);
      }
    }
    int others = posterior.slots - holders.length;
    return log
        + LogMath.logRising(others - unnamed + 1, unnamed)
        - LogMath.logRising(others * posterior.weightShape, inUrn);
  }

  private void apply(ChainState chain) {
    new Approximation.Labelling(labels(), 0).apply(chain);
  }

  /** By cluster, and then for an empty component for each name without one. */
  private int[] labels() {
    int vacant = 0;
    for (int holder : holders) {
      vacant += holder == NONE ? 1 : 0;
    }
    int[] labels = new int[clusters + vacant];
    Arrays.fill(labels, NONE);
    for (int name = 0, empty = clusters; name < holders.length; name++) {
      labels[holders[name] == NONE ? empty++ : holders[name]] = name;
    }
    for (int c = 0, next = holders.length; c < clusters; c++) {
      labels[c] = labels[c] == NONE ? next++ : labels[c];
    }
    return labels;
  }

  private static double[] logCountsByNamesUsed(int names, int clusters) {
    double[] logs = new double[Math.min(names, clusters) + 1];
    for (int used = 1; used < logs.length; used++) {
      logs[used] = logs[used - 1] + Math.log((names - used + 1.0) * (clusters - used + 1) / used);
    }
    return logs;
  }
}
