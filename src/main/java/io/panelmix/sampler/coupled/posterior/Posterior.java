package io.panelmix.sampler.coupled.posterior;

import io.panelmix.math.RowLayout;
import io.panelmix.model.likelihood.Likelihood;
import io.panelmix.model.prior.DirichletWeightsPrior;
import io.panelmix.model.prior.Hyperprior;
import io.panelmix.model.prior.PartitionPrior;
import io.panelmix.model.prior.SlotPrior;
import io.panelmix.panel.SparseCounts;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.coupled.simd.FactorizedPanel;
import io.panelmix.sampler.coupled.simd.PackedCounts;
import io.panelmix.sampler.coupled.simd.VectorizedPanel;
import java.util.Arrays;

/**
 * The posterior to draw from, with the panel in the layouts that the moves read. Never changed.
 *
 * <p>A component's weight is its share of the slots, or under free weights is integrated out. Each
 * component then has one slot, and a chain state at rest has no component without series.
 */
public final class Posterior {
  /** A γ this many times its typical value has a prior density under e^-95 of that value's. */
  private static final double LARGEST_GAMMA_MULTIPLE = 100;

  /** The geometric mean of γ over the cells that a series has is not below this many times that. */
  private static final double LEAST_GAMMA_MULTIPLE = 1e-4;

  // Below these, rows have few counts, so that matrices and labels pin each other.
  private static final int LEAST_DENSE_SERIES = 400;
  private static final int LEAST_DENSE_SERIES_PER_CELL = 8;

  private static final int USUAL_COMPONENTS = 10;

  public final SparseCounts panel;
  public final RowLayout layout;
  public final VectorizedPanel vectorized;
  public final PackedCounts packed;
  public final FactorizedPanel factorized;
  public final Hyperprior hyperprior;
  public final PartitionPrior partitionPrior;
  public final OperationCosts costs;

  /** N. */
  public final int series;

  /** The number of cells. */
  public final int cells;

  /** The length of an array of features: one for each cell, and then {@link #sizeFeature}. */
  public final int features;

  /** The feature that is 1 in every series. Its sum is a size, and its coefficient a log weight. */
  public final int sizeFeature;

  /** M. */
  public final int slots;

  /** The count of each cell over the whole panel. */
  public final int[] totals;

  public final boolean freeWeights;

  /** Under free weights, α / M: the Dirichlet parameter of each. */
  public final double weightShape;

  private final double[] logEmptyPriors;

  /** By slot count, or under free weights log(n + α / M) by size. */
  private final double[] logWeights;

  public Posterior(Job job, Runnable checkCancelled) {
    this(job.counts(), job.prior(), job.hyperprior(), Layouts.of(job, checkCancelled));
  }

  private record Layouts(
      VectorizedPanel vectorized, PackedCounts packed, FactorizedPanel factorized) {
    static Layouts of(Job job, Runnable checkCancelled) {
      VectorizedPanel vectorized = new VectorizedPanel(job.counts(), checkCancelled);
      double largestBase =
          job.counts().transitionCount()
              + LARGEST_GAMMA_MULTIPLE * Arrays.stream(job.hyperprior().typical()).sum();
      double leastGamma =
          Arrays.stream(job.hyperprior().typical()).min().orElseThrow()
              * (job.hyperprior().isFixed() ? 1 : LEAST_GAMMA_MULTIPLE);
      return new Layouts(
          vectorized,
          new PackedCounts(vectorized, checkCancelled),
          new FactorizedPanel(
              job.counts(),
              vectorized,
              job.prior().slots(),
              largestBase,
              leastGamma,
              checkCancelled));
    }
  }

  private Posterior(
      SparseCounts panel, PartitionPrior prior, Hyperprior hyperprior, Layouts layouts) {
    this.panel = panel;
    this.hyperprior = hyperprior;
    partitionPrior = prior;
    vectorized = layouts.vectorized;
    packed = layouts.packed;
    factorized = layouts.factorized;
    series = panel.seriesCount();
    layout = panel.layout();
    cells = panel.cellCount();
    features = cells + 1;
    sizeFeature = cells;
    slots = prior.slots();
    totals = panel.totalCounts();
    costs = new OperationCosts(panel, vectorized, factorized, slots);
    freeWeights = prior instanceof DirichletWeightsPrior;
    weightShape = prior instanceof DirichletWeightsPrior free ? free.alpha() / slots : 0;
    logEmptyPriors = new double[slots + 1];
    logWeights = new double[(freeWeights ? Math.max(series, slots) : slots) + 1];
    if (freeWeights) {
      Arrays.setAll(logWeights, size -> Math.log(size + weightShape));
    }
    for (int m = 1; m <= slots && !freeWeights; m++) {
      logEmptyPriors[m] = prior.logClusterWeight(0, m);
      logWeights[m] = prior.logClusterWeight(1, m) - logEmptyPriors[m];
      if (!(Math.abs(logPrior(2, m) - prior.logClusterWeight(2, m)) < 1e-9)) {
        throw new IllegalArgumentException("the prior's weights are not geometric in the size");
      }
    }
  }

  /** This posterior if it has slots, and otherwise the same with M slots. Searches run on it. */
  public Posterior withSlots() {
    return freeWeights
        ? new Posterior(
            panel, new SlotPrior(slots, 1), hyperprior, new Layouts(vectorized, packed, factorized))
        : this;
  }

  /** The number of components that costs are planned for until a search has found the real one. */
  public int usualComponents() {
    return Math.min(slots, USUAL_COMPONENTS);
  }

  /** Whether there are so many series for each cell that updates given the matrices mix well. */
  public boolean isDense() {
    return isDense(panel);
  }

  /** Whether basins are approximated with their matrices, and not collapsed. */
  public boolean suitsMeanField() {
    return isDense() && !freeWeights;
  }

  public static boolean isDense(SparseCounts panel) {
    return panel.seriesCount()
        >= Math.max(LEAST_DENSE_SERIES, LEAST_DENSE_SERIES_PER_CELL * panel.cellCount());
  }

  /** With slots, log w(n, m): the prior's factor for a component. n may be an expected size. */
  public double logPrior(double size, int slotCount) {
    return logEmptyPriors[slotCount] + size * logWeights[slotCount];
  }

  /** With slots, the log weight of a component: what each series adds to log w. */
  public double logWeight(int slotCount) {
    return logWeights[slotCount];
  }

  /** With slots, what one more adds to log w. */
  public double logSlotGain(double size, int slotCount) {
    return logPrior(size, slotCount + 1) - logPrior(size, slotCount);
  }

  /** Under free weights, the log of the prior's factor for a series that joins this many others. */
  public double logJoining(int size) {
    return logWeights[size];
  }

  /** The transition probabilities that tell this many components apart. */
  public int freeParameters(int components) {
    return (components - 1) * (cells - layout.rowCount());
  }

  /** log f(B | γ) for a block with these summed counts. */
  public double logBlock(int[] counts, double[] gamma) {
    return Likelihood.logBlock(counts, gamma, layout);
  }
}
