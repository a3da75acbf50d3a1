package io.panelmix.summary.point;

import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.sampler.Execution;
import io.panelmix.summary.partition.ContingencyTable;
import io.panelmix.summary.partition.DrawnPartitions;
import io.panelmix.summary.partition.EqualSeries;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Lowers a partition's expected loss by moving groups of equal series and merging clusters. It
 * keeps the partition's contingency table against every draw, so a move is priced without any N by
 * N matrix.
 *
 * <p>Compare Rastelli and Friel, "Optimal Bayesian estimators for latent variable cluster models",
 * Statistics and Computing 28(6), 2018.
 */
final class GreedyLossMinimizer {
  private static final double LEAST_GAIN = 1e-9;

  /** A round that moves at most one group in this many is the last. */
  private static final int SETTLED = 1000;

  private final DrawnPartitions draws;
  private final EqualSeries equal;
  private final LossFunction loss;
  private final Execution execution;
  private final int width;
  private final int[] labels;
  private final int[] sizes;

  /** Draw d's cluster b owns the {@code width} entries from {@code starts[d] + b * width}. */
  private final int[] starts;

  private final int[] counts;

  /** The draw's weight times f(n + 1) − f(n), for each of the counts n. */
  private final double[] steps;

  /** Room for how a draw divides a group. */
  private final int[] parts = new int[Model.MAX_CLUSTERS];

  /** The start keeps equal series together, and may come to have {@code width} clusters. */
  GreedyLossMinimizer(
      Partition start,
      int width,
      DrawnPartitions draws,
      EqualSeries equal,
      LossFunction loss,
      Execution execution) {
    this.draws = draws;
    this.equal = equal;
    this.loss = loss;
    this.execution = execution;
    this.width = width;
    labels = start.labels();
    sizes = Arrays.copyOf(start.sizes(), width);
    starts = new int[draws.size() + 1];
    for (int draw = 0; draw < draws.size(); draw++) {
      starts[draw + 1] = Math.addExact(starts[draw], draws.get(draw).clusterCount() * width);
    }
    counts = new int[starts[draws.size()]];
    steps = new double[counts.length];
    ContingencyTable contingency = new ContingencyTable();
    for (int draw = 0; draw < draws.size(); draw++) {
      execution.checkCancelled();
      contingency.fill(draws.get(draw), start);
      for (int row = 0; row < contingency.rows(); row++) {
        for (int cluster = 0; cluster < contingency.columns(); cluster++) {
          add(draw, starts[draw] + row * width + cluster, contingency.count(row, cluster));
        }
      }
    }
  }

  Partition run(int mostRounds) {
    for (int round = 0; round < mostRounds; round++) {
      int moved = sweep();
      // Early on, clusters still mix, and merging them looks better than it is.
      boolean settled = moved <= equal.groupCount() / SETTLED;
      if ((settled || round >= mostRounds / 4) && !mergeClusters() && settled) {
        break;
      }
    }
    return Partition.of(labels);
  }

  private int sweep() {
    int moved = 0;
    double[] shared = new double[width];
    for (int group = 0; group < equal.groupCount(); group++) {
      execution.checkCancelled();
      int own = labels[equal.first(group)];
      int best = bestCluster(group, own, shared);
      if (best != own) {
        move(group, own, best);
        moved++;
      }
    }
    return moved;
  }

  private int bestCluster(int group, int own, double[] shared) {
    int size = equal.size(group);
    Arrays.fill(shared, 0);
    double ownShared =
        size == 1 ? shareOne(equal.first(group), own, shared) : shareMany(group, own, shared);
    int best = own;
    double least =
        loss.rise(sizes[own] - size, size) - 2 * ownShared / draws.drawCount() - LEAST_GAIN * size;
    for (int cluster = 0; cluster < width; cluster++) {
      if (cluster != own) {
        double cost = loss.rise(sizes[cluster], size) - 2 * shared[cluster] / draws.drawCount();
        if (cost < least) {
          best = cluster;
          least = cost;
        }
      }
    }
    return best;
  }

  /**
   * Adds what the series would add to Σ f(n_ab) in each other cluster, and gives what it adds in
   * its own.
   */
  private double shareOne(int series, int own, double[] shared) {
    double ownShared = 0;
    for (int draw = 0; draw < draws.size(); draw++) {
      int row = starts[draw] + draws.get(draw).label(series) * width;
      for (int cluster = 0; cluster < width; cluster++) {
        shared[cluster] += steps[row + cluster];
      }
      ownShared += draws.weight(draw) * loss.rise(counts[row + own] - 1, 1);
    }
    return ownShared;
  }

  /** The same for a group, which a draw may divide. */
  private double shareMany(int group, int own, double[] shared) {
    double ownShared = 0;
    for (int draw = 0; draw < draws.size(); draw++) {
      for (long bits = equal.spread(group, draws.get(draw), parts); bits != 0; bits &= bits - 1) {
        int label = Long.numberOfTrailingZeros(bits);
        int row = starts[draw] + label * width;
        for (int cluster = 0; cluster < width; cluster++) {
          if (cluster != own) {
            shared[cluster] += draws.weight(draw) * loss.rise(counts[row + cluster], parts[label]);
          }
        }
        ownShared += draws.weight(draw) * loss.rise(counts[row + own] - parts[label], parts[label]);
      }
    }
    return ownShared;
  }

  private void move(int group, int source, int target) {
    for (int draw = 0; draw < draws.size(); draw++) {
      for (long bits = equal.spread(group, draws.get(draw), parts); bits != 0; bits &= bits - 1) {
        int label = Long.numberOfTrailingZeros(bits);
        add(draw, starts[draw] + label * width + source, -parts[label]);
        add(draw, starts[draw] + label * width + target, parts[label]);
      }
    }
    sizes[source] -= equal.size(group);
    sizes[target] += equal.size(group);
    equal.members(group).forEach(series -> labels[series] = target);
  }

  /** Merges disjoint pairs of clusters, the most gainful first, and tells whether there was one. */
  private boolean mergeClusters() {
    double[] gains = mergeGains();
    List<Integer> pairs =
        IntStream.range(0, gains.length)
            .filter(pair -> gains[pair] > LEAST_GAIN)
            .boxed()
            .sorted(Comparator.comparingDouble(pair -> -gains[pair]))
            .toList();
    BitSet touched = new BitSet();
    for (int pair : pairs) {
      if (!touched.get(pair / width) && !touched.get(pair % width)) {
        touched.set(pair / width);
        touched.set(pair % width);
        merge(pair / width, pair % width);
      }
    }
    return !pairs.isEmpty();
  }

  /** What merging a and b takes off the loss, at {@code a * width + b} for b below a. */
  private double[] mergeGains() {
    double[] gains = new double[width * width];
    for (int draw = 0; draw < draws.size(); draw++) {
      execution.checkCancelled();
      double weight = 2.0 * draws.weight(draw) / draws.drawCount();
      for (int row = starts[draw]; row < starts[draw + 1]; row += width) {
        for (int a = 0; a < width; a++) {
          for (int b = 0; b < a && counts[row + a] > 0; b++) {
            gains[a * width + b] += weight * loss.union(counts[row + a], counts[row + b]);
          }
        }
      }
    }
    for (int a = 0; a < width; a++) {
      for (int b = 0; b < a; b++) {
        gains[a * width + b] -= loss.union(sizes[a], sizes[b]);
      }
    }
    return gains;
  }

  private void merge(int source, int target) {
    for (int draw = 0; draw < draws.size(); draw++) {
      for (int row = starts[draw]; row < starts[draw + 1]; row += width) {
        add(draw, row + target, counts[row + source]);
        add(draw, row + source, -counts[row + source]);
      }
    }
    sizes[target] += sizes[source];
    sizes[source] = 0;
    Arrays.setAll(labels, series -> labels[series] == source ? target : labels[series]);
  }

  private void add(int draw, int entry, int change) {
    counts[entry] += change;
    steps[entry] = draws.weight(draw) * loss.rise(counts[entry], 1);
  }
}
