package io.panelmix.sampler.coupled.move;

import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.simd.ComponentTable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The factors that the prior and a reference give each label of one series, given the others. It
 * keeps the components' sizes as series leave and join.
 *
 * <p>Under free weights one empty component, the <em>spare</em>, stands for all that the reference
 * does not name. It is added when there is none.
 */
final class LabelFactors {
  /** The log factor of a label that cannot be taken. */
  private static final double CLOSED = -1e12;

  /** By component. */
  final double[] logPrior;

  /** log q, by component. */
  double[] logReference;

  private final Posterior posterior;
  private final double[] logCounts;
  private final double[] fromTable;

  /** Of a component without a name: its weight in the reference's urn. */
  private final double[] logInUrn;

  /** By the number of series in the urn, the log of its total weight; 0 until it is needed. */
  private final double[] logUrns;

  private ChainState chain;
  private Reference q;
  private int inUrn;

  LabelFactors(Posterior posterior, ChainState chain, Reference q) {
    this.posterior = posterior;
    this.chain = chain;
    this.q = q;
    logPrior = new double[ComponentTable.padded(posterior.slots)];
    logReference = logPrior;
    fromTable = new double[logPrior.length];
    logInUrn = new double[posterior.slots];
    logUrns = new double[posterior.freeWeights ? posterior.series + 1 : 0];
    logCounts = new double[posterior.slots + 1];
    Arrays.setAll(logCounts, Math::log);
  }

  /** Begins a pass over series, during which only their labels change. */
  void reset(ChainState state, Reference reference) {
    if (reference.named() != q.named()) {
      Arrays.fill(logUrns, 0);
    }
    chain = state;
    q = reference;
    logReference = q.logLabels() == null ? logPrior : fromTable;
    if (posterior.freeWeights) {
      weighAll(-1);
    } else {
      for (int c = 0; c < chain.components; c++) {
        logPrior[c] = posterior.logWeight(chain.slots[c]);
      }
    }
  }

  /** Takes the series at a position out of its component, and sets the factors for it. */
  void leave(int own, int position) {
    resize(own, -1);
    double[] table = q.logLabels();
    if (table == null) {
      return;
    }
    int first = position * q.columns();
    for (int c = 0; c != q.named(); c++) {
      fromTable[c] = table[first + c];
    }
    if (chain.components > q.named()) {
      double logUnnamed = table[first + q.named()] - logUrn();
      for (int c = q.named(); c != chain.components; c++) {
        fromTable[c] = logUnnamed + logInUrn[c];
      }
    }
  }

  void join(int chosen) {
    resize(chosen, 1);
  }

  /** log prior − log q of a label of the series that has left. */
  double logRatio(int label) {
    return logPrior[label] - logReference[label];
  }

  private void resize(int c, int change) {
    int size = chain.counts[c][posterior.sizeFeature] += change;
    if (!posterior.freeWeights) {
      return;
    }
    if (size == 0 || size == change) {
      weighAll(c);
    } else {
      logPrior[c] = posterior.logJoining(size);
      logInUrn[c] = logPrior[c];
      inUrn += c < q.named() ? 0 : change;
    }
  }

  /** A component without a name that has just lost its last series must be the spare. */
  private void weighAll(int changed) {
    int spare = changed >= q.named() && chain.size(changed) == 0 ? changed : -1;
    int clusters = 0;
    int unnamed = 0;
    inUrn = 0;
    for (int c = 0; c < chain.components; c++) {
      boolean held = chain.size(c) > 0;
      clusters += held ? 1 : 0;
      if (c >= q.named()) {
        unnamed += held ? 1 : 0;
        inUrn += chain.size(c);
        spare = spare < 0 && !held ? c : spare;
      }
    }
    if (spare < 0 && chain.components < posterior.slots) {
      spare = chain.addEmpty(1);
    }
    while (chain.components - 1 > spare && spare >= 0 && chain.size(chain.components - 1) == 0) {
      chain.components--;
    }
    for (int c = 0; c < chain.components; c++) {
      int size = chain.size(c);
      double log = size > 0 || c < q.named() || c == spare ? posterior.logJoining(size) : CLOSED;
      logPrior[c] = log + (size == 0 ? logCounts[posterior.slots - clusters] : 0);
      logInUrn[c] = log + (c == spare ? logCounts[posterior.slots - q.named() - unnamed] : 0);
    }
  }

  private double logUrn() {
    if (logUrns[inUrn] == 0) {
      logUrns[inUrn] = Math.log(inUrn + (posterior.slots - q.named()) * posterior.weightShape);
    }
    return logUrns[inUrn];
  }

  /** log prior − log q for all the labels, with the slot counts' prior if there is a table. */
  double logRatio(ChainState chain, Reference q) {
    double[] table = q.logLabels();
    if (table == null) {
      return 0;
    }
    double log = chain.logPrior();
    for (int position = 0; position < posterior.series; position++) {
      log -= table[position * q.columns() + Math.min(chain.labels[position], q.named())];
    }
    return log
        - q.logUrn(
            posterior, IntStream.range(q.named(), chain.components).map(chain::size).toArray());
  }
}
