package io.panelmix.sampler.coupled;

import io.panelmix.model.LogMath;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The known basins, the chance s(b) that a jump aims at each, and the rule that places a state. */
final class Atlas {
  /** Chances are flatter than masses, so that a basin whose mass is underrated is no trap. */
  private static final double FLATTENING = 0.7;

  private final Target target;
  private final List<Basin> basins;
  private final double[] logChances;

  Atlas(Target target, List<Basin> basins) {
    this.target = target;
    this.basins = List.copyOf(basins);
    logChances = basins.stream().mapToDouble(basin -> FLATTENING * basin.logMass()).toArray();
    double logTotal = LogMath.logSum(logChances);
    Arrays.setAll(logChances, index -> logChances[index] - logTotal);
  }

  List<Basin> basins() {
    return basins;
  }

  Fit fit(int basin) {
    return basins.get(basin).fit();
  }

  /** The log of the basins' estimated masses together. */
  double logMass() {
    return LogMath.logSum(basins.stream().mapToDouble(Basin::logMass).toArray());
  }

  int pick(Dice dice) {
    return LogMath.pick(logChances, dice.generator());
  }

  double logChance(int basin) {
    return logChances[basin];
  }

  /**
   * The fit and labelling under which the state's labels and slots are likeliest; empty if no fit
   * has its number of components. The components are shuffled first, so the law of the answer does
   * not depend on their order, even where there are ties or the matching is not the best.
   */
  Optional<Place> locate(State state, Dice dice) {
    int[] order = IntStream.range(0, state.components).toArray();
    dice.shuffle(order, order.length);
    Optional<Place> best = Optional.empty();
    double bestLog = Double.NEGATIVE_INFINITY;
    for (int basin = 0; basin < basins.size(); basin++) {
      Fit fit = fit(basin);
      if (fit.components() == state.components) {
        double[][] terms = terms(fit, state, order);
        int[] columns = Matching.of(terms);
        double log = Matching.total(terms, columns) - fit.logPartitionNormaliser;
        if (log > bestLog) {
          bestLog = log;
          best = Optional.of(new Place(basin, order, columns));
        }
      }
    }
    return best;
  }

  private double[][] terms(Fit fit, State state, int[] order) {
    double[][] terms = new double[order.length][order.length];
    for (int row = 0; row < order.length; row++) {
      for (int label = 0; label < order.length; label++) {
        terms[row][label] = fit.logTerm(target, state, order[row], label);
      }
    }
    return terms;
  }

  /** A basin, and for each component of a state the label that it has in the basin's fit. */
  static final class Place {
    final int basin;
    final int[] labels;

    private Place(int basin, int[] order, int[] columns) {
      this.basin = basin;
      labels = new int[order.length];
      for (int row = 0; row < order.length; row++) {
        labels[order[row]] = columns[row];
      }
    }

    /** Whether this is the given basin, with the components already in its order. */
    boolean isExactly(int other) {
      return basin == other && IntStream.range(0, labels.length).allMatch(c -> labels[c] == c);
    }
  }
}
