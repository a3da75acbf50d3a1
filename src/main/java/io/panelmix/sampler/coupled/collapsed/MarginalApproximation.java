package io.panelmix.sampler.coupled.collapsed;

import io.panelmix.math.CumulativeWeights;
import io.panelmix.model.prior.Hyperprior;
import io.panelmix.sampler.coupled.jump.Approximation;
import io.panelmix.sampler.coupled.jump.SlotLaw;
import io.panelmix.sampler.coupled.move.MoveSet;
import io.panelmix.sampler.coupled.move.Reference;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A basin's components, with each label independent and as likely as it was in a chain there. Under
 * free weights a series may also be in a small cluster that has no name.
 */
public final class MarginalApproximation implements Approximation {
  // Fits of one basin differ by some nats, and by more the more labels are in doubt.
  private static final double LEAST_SPREAD = 4;
  private static final double SPREAD_PER_ROOT_ENTROPY = 1.5;

  private static final double HELD_DOUBT = 1e-3; // Of a label that is not melted.

  // A list of these holds at most this many, and fewer if their tables would take more heap.
  private static final int MOST_LISTED = 64;
  private static final long MOST_LISTED_BYTES = 64L << 20;

  private final Posterior posterior;
  private final int named;
  private final int columns;
  private final double[] logLabels;
  private final @Nullable SlotLaw slotLaw;
  private final double logGammaNormaliser;
  private final double spread;
  private final CollapsedPath path;

  /** {@code logLabels} is as in {@link Reference}. */
  MarginalApproximation(
      Posterior posterior,
      int named,
      double[] logLabels,
      Hyperprior gamma,
      SweepPlan plan,
      DoubleUnaryOperator schedule) {
    this.posterior = posterior;
    this.named = named;
    this.logLabels = logLabels;
    columns = logLabels.length / posterior.series;
    double[] sizes = new double[columns];
    double entropy = 0;
    for (int at = 0; at < logLabels.length; at++) {
      double probability = Math.exp(logLabels[at]);
      sizes[at % columns] += probability;
      entropy -= probability * logLabels[at];
    }
    spread = LEAST_SPREAD + SPREAD_PER_ROOT_ENTROPY * Math.sqrt(Math.max(0, entropy));
    logGammaNormaliser = gamma.logNormaliser();
    SlotLaw law = posterior.freeWeights ? null : new SlotLaw(posterior, sizes);
    slotLaw = law;
    path =
        new CollapsedPath(
            posterior,
            new Reference(gamma, named, columns, logLabels),
            columns,
            plan,
            law == null
                ? CollapsedPath.ComponentUpdate.NONE
                : (chain, gibbs, stage, beta, random) -> law.transfer(chain, beta, random),
            schedule);
  }

  private MarginalApproximation(MarginalApproximation other, CollapsedPath path) {
    posterior = other.posterior;
    named = other.named;
    columns = other.columns;
    logLabels = other.logLabels;
    slotLaw = other.slotLaw;
    logGammaNormaliser = other.logGammaNormaliser;
    spread = other.spread;
    this.path = path;
  }

  /** The same law, on a path that updates every series, and the components in this way. */
  MarginalApproximation with(CollapsedPath.ComponentUpdate update) {
    return new MarginalApproximation(
        this,
        new CollapsedPath(
            posterior,
            path.q(),
            path.components(),
            SweepPlan.EVERY_SERIES,
            update,
            path.schedule()));
  }

  Reference reference() {
    return path.q();
  }

  /** The heap of one at most. */
  public static long bytes(int series, int slots) {
    return (long) Double.BYTES * series * slots;
  }

  /** How many a list may hold. */
  public static int mostListed(int series, int slots) {
    return (int) Math.max(4, Math.min(MOST_LISTED, MOST_LISTED_BYTES / bytes(series, slots)));
  }

  /** With slots: a chain state's labels, except that those of some components are mixed up. */
  public static Approximation melting(
      Posterior posterior, ChainState chain, BitSet melted, Hyperprior gamma) {
    int columns = chain.components;
    int meltedSlots = melted.stream().map(c -> chain.slots[c]).sum();
    double[] logLabels = new double[posterior.series * columns];
    for (int position = 0; position < posterior.series; position++) {
      int own = chain.labels[position];
      for (int c = 0; c < columns; c++) {
        double mixed = melted.get(c) ? (double) chain.slots[c] / meltedSlots : 0;
        double share = melted.get(own) ? mixed : c == own ? 1 : 0;
        logLabels[position * columns + c] =
            Math.log((share + HELD_DOUBT) / (1 + columns * HELD_DOUBT));
      }
    }
    return new MarginalApproximation(
        posterior, columns, logLabels, gamma, SweepPlan.EVERY_SERIES, CollapsedPath.FROM_PRIOR);
  }

  /**
   * For each component in this order and each label, the sum of its series' entries in a table by
   * position and column. Rows past the components are for empty ones.
   */
  static double[][] terms(
      Posterior posterior, ChainState chain, int[] order, int named, double[] table) {
    int columns = table.length / posterior.series;
    double[][] sums = columnSums(posterior, chain, table);
    int size = Math.max(chain.components, named);
    double[][] terms = new double[size][size];
    for (int row = 0; row < order.length; row++) {
      for (int label = 0; label < size; label++) {
        terms[row][label] = sums[order[row]][Math.min(label, columns - 1)];
      }
    }
    return terms;
  }

  /** By component and column, the sum of its series' entries in such a table. */
  static double[][] columnSums(Posterior posterior, ChainState chain, double[] table) {
    int columns = table.length / posterior.series;
    double[][] sums = new double[chain.components][columns];
    for (int position = 0; position < posterior.series; position++) {
      double[] own = sums[chain.labels[position]];
      for (int column = 0; column != columns; column++) {
        own[column] += table[position * columns + column];
      }
    }
    return sums;
  }

  @Override
  public int named() {
    return named;
  }

  @Override
  public Labelling match(ChainState chain, int[] order) {
    if (slotLaw != null && chain.components != named) {
      return Labelling.NONE;
    }
    double[][] terms = terms(posterior, chain, order, named, logLabels);
    for (int row = 0; slotLaw != null && row < named; row++) {
      for (int label = 0; label < named; label++) {
        terms[row][label] += slotLaw.logTerm(label, chain.slots[order[row]]);
      }
    }
    if (slotLaw != null) {
      return Labelling.best(terms, order, slotLaw.logNormaliser());
    }
    // Without the urn's factor, the approximation that names the fewest clusters would seem best.
    Labelling best = Labelling.best(terms, order, 0);
    int[] unnamed =
        IntStream.range(0, chain.components)
            .filter(c -> best.labels()[c] >= named)
            .map(chain::size)
            .toArray();
    return new Labelling(best.labels(), best.logDensity() + path.q().logUrn(posterior, unnamed));
  }

  @Override
  public double spread() {
    return spread;
  }

  @Override
  public double sweepCost() {
    return path.sweepCost();
  }

  @Override
  public double forward(int sweeps, ChainState chain, MoveSet moves, Variates random) {
    chain.components = 0;
    IntStream.range(0, named).forEach(c -> chain.addEmpty(1));
    if (slotLaw != null) {
      slotLaw.draw(chain, random);
    }
    chain.allocate(
        position -> {
          int column = drawColumn(position, random);
          return column < named ? column : drawUnnamed(chain, random);
        });
    System.arraycopy(path.q().gamma().draw(random.generator()), 0, chain.gamma, 0, posterior.cells);
    moves.counter.charge(sweepCost());
    return anneal(sweeps, true, chain, moves, random);
  }

  @Override
  public double backward(int sweeps, ChainState chain, MoveSet moves, Variates random) {
    return anneal(sweeps, false, chain, moves, random);
  }

  private double anneal(
      int sweeps, boolean forward, ChainState chain, MoveSet moves, Variates random) {
    double logStart = logGammaNormaliser - (slotLaw == null ? 0 : slotLaw.logDensity(chain));
    return logStart + path.anneal(sweeps, forward, chain, moves.collapsed, random);
  }

  /** One draw from the urn of the components without a name. */
  private int drawUnnamed(ChainState chain, Variates random) {
    double[] weights = new double[chain.components - named + 1];
    Arrays.setAll(
        weights,
        c ->
            named + c < chain.components
                ? chain.size(named + c) + posterior.weightShape
                : (posterior.slots - chain.components) * posterior.weightShape);
    int chosen =
        named + CumulativeWeights.pick(CumulativeWeights.inPlace(weights), random.uniform());
    return chosen < chain.components ? chosen : chain.addEmpty(1);
  }

  private int drawColumn(int position, Variates random) {
    double rest = random.uniform();
    for (int column = 0; column < columns - 1; column++) {
      rest -= Math.exp(logLabels[position * columns + column]);
      if (rest < 0) {
        return column;
      }
    }
    return columns - 1;
  }
}
