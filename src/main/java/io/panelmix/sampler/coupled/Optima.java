package io.panelmix.sampler.coupled;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The best distinct optima seen so far, the highest score first. */
final class Optima {
  /** Scores miss a basin's mass by several nats, so those this close to the best are all kept. */
  static final double WINDOW = 20;

  private static final int MOST = 40;
  private static final double NOISE_PER_PARAMETER = 1.5;

  private final Target target;
  private final List<Optimum> kept = new ArrayList<>();

  Optima(Target target) {
    this.target = target;
  }

  /** Keeps the optimum unless it is far behind, or a better one in the same place is known. */
  void offer(Optimum optimum) {
    if (!kept.isEmpty() && optimum.promise < best().promise - WINDOW) {
      return;
    }
    List<Optimum> twins = kept.stream().filter(other -> coincide(target, optimum, other)).toList();
    if (twins.stream().allMatch(twin -> twin.promise < optimum.promise)) {
      kept.removeAll(twins);
      kept.add(optimum);
      kept.sort(Comparator.comparingDouble(each -> -each.promise));
      double floor = best().promise - WINDOW;
      kept.removeIf(each -> each.promise < floor);
      kept.subList(Math.min(kept.size(), MOST), kept.size()).clear();
    }
  }

  Optimum best() {
    return kept.get(0);
  }

  List<Optimum> all() {
    return List.copyOf(kept);
  }

  /**
   * Whether the Jeffreys divergence between the two laws of the labels, Σ (n − n′) · (θ − θ′), is
   * within what the noise of one basin gives.
   */
  static boolean coincide(Target target, Optimum a, Optimum b) {
    int components = a.components();
    if (components != b.components()) {
      return false;
    }
    double[][] thetaA = a.theta(target);
    double[][] thetaB = b.theta(target);
    double[][] closeness = new double[components][components];
    for (int i = 0; i < components; i++) {
      for (int j = 0; j < components; j++) {
        for (int f = 0; f <= target.cells; f++) {
          closeness[i][j] -= (a.expected[i][f] - b.expected[j][f]) * (thetaA[i][f] - thetaB[j][f]);
        }
      }
    }
    double divergence = -Matching.total(closeness, Matching.of(closeness));
    return divergence < 1 + NOISE_PER_PARAMETER * target.freeParameters(components);
  }
}
