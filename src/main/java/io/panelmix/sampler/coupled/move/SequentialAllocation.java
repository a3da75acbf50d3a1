package io.panelmix.sampler.coupled.move;

import io.panelmix.sampler.WorkCounter;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import io.panelmix.sampler.coupled.simd.PredictiveOps;
import java.util.Arrays;

/**
 * Divides the series of one or two components between two sides, with the matrices integrated out.
 *
 * <p>Series are allocated in random order, each with probability proportional to the side's share
 * times the series' probability there. An allocation's likelihood and shares over its proposal
 * probability are then W, the product of the normalising sums. Not safe to share.
 *
 * <p>David B. Dahl and Spencer Newcomb, "Sequentially allocated merge-split samplers for conjugate
 * Bayesian nonparametric models", Journal of Statistical Computation and Simulation 92, 2022.
 */
final class SequentialAllocation {
  private static final double LARGE_PRODUCT = 1e300;

  private final Posterior posterior;
  private final WorkCounter counter;
  private final PosteriorPredictive predictive;
  private final int[] members;
  private final byte[] sides;
  private final int[] sizes = new int[2];
  private double[] gamma = new double[0];
  private int memberCount;

  SequentialAllocation(Posterior posterior, PredictiveOps ops, WorkCounter counter) {
    this.posterior = posterior;
    this.counter = counter;
    predictive = new PosteriorPredictive(posterior, ops);
    members = new int[posterior.series];
    sides = new byte[posterior.series];
  }

  /** Takes up the series of these components, which may be the same one, in random order. */
  void gather(ChainState chain, int a, int b, Variates random) {
    memberCount = 0;
    for (int position = 0; position < posterior.series; position++) {
      if (chain.labels[position] == a || chain.labels[position] == b) {
        members[memberCount++] = position;
      }
    }
    random.shuffle(members, memberCount);
    gamma = chain.gamma;
    counter.charge(2.0 * posterior.series);
  }

  /** Allocates the members at random, the first side having this share, and returns log W. */
  double allocate(double share, Variates random) {
    return pass(share, (m, chance) -> random.uniform() < chance ? 0 : 1);
  }

  /** Allocates the members of component {@code a} to the first side, and returns log W. */
  double replay(ChainState chain, int a, double share) {
    return pass(share, (m, unused) -> chain.labels[members[m]] == a ? 0 : 1);
  }

  /** The size of a side in the last allocation. */
  int size(int side) {
    return sizes[side];
  }

  /** Gives the two sides that were last allocated to these components. */
  void adopt(ChainState chain, int a, int b) {
    for (int m = 0; m < memberCount; m++) {
      chain.labels[members[m]] = (byte) (sides[m] == 0 ? a : b);
    }
    for (int side = 0; side < 2; side++) {
      int[] counts = chain.counts[side == 0 ? a : b];
      predictive.store(side, counts);
      counts[posterior.sizeFeature] = sizes[side];
    }
  }

  private double pass(double share, SideRule rule) {
    predictive.clear(2, gamma);
    Arrays.fill(sizes, 0);
    double logShareA = Math.log(share);
    double logShareB = Math.log1p(-share);
    double work = 1.2 * posterior.costs.prediction(2);
    double logWeight = 0;
    double product = 1;
    for (int m = 0; m < memberCount; m++) {
      double[] logs = predictive.logs(members[m]);
      double logA = logShareA + logs[0];
      double logB = logShareB + logs[1];
      double total = 1 + Math.exp(-Math.abs(logA - logB));
      int side = rule.side(m, logA > logB ? 1 / total : 1 - 1 / total);
      predictive.add(members[m], side);
      sides[m] = (byte) side;
      sizes[side]++;
      logWeight += Math.max(logA, logB);
      product *= total;
      if (product > LARGE_PRODUCT) {
        logWeight += Math.log(product);
        product = 1;
      }
      counter.charge(work);
    }
    return logWeight + Math.log(product);
  }

  private interface SideRule {
    int side(int member, double chanceOfFirstSide);
  }
}
