package io.panelmix.reference;

import static io.panelmix.reference.RowLikelihood.rising;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The posterior of docs/internals/model.md, by listing every partition. */
final class ListedPosterior {
  private final int[][][] counts;
  private final int slots;
  private final double alpha;
  private final RowLikelihood rowLikelihood;
  private final Map<List<Integer>, Double> probabilities = new LinkedHashMap<>();
  private final double evidence;

  /** The counts are indexed by series, state left and state entered. */
  ListedPosterior(int[][][] counts, int slots, double alpha, RowLikelihood rowLikelihood) {
    this.counts = counts;
    this.slots = slots;
    this.alpha = alpha;
    this.rowLikelihood = rowLikelihood;
    list(new ArrayList<>(), 0);
    evidence = probabilities.values().stream().mapToDouble(Double::doubleValue).sum();
    if (!(evidence > 1e-250 && evidence <= 1)) {
      throw new IllegalArgumentException("the panel is too large for plain doubles");
    }
    probabilities.replaceAll((labels, joint) -> joint / evidence);
  }

  double logEvidence() {
    return Math.log(evidence);
  }

  /** Keyed by the series' labels, which are numbered in order of first appearance. */
  Map<List<Integer>, Double> probabilities() {
    return probabilities;
  }

  double[] clusterCountProbabilities() {
    double[] sums = new double[slots];
    probabilities.forEach((labels, probability) -> sums[Collections.max(labels)] += probability);
    return sums;
  }

  double[][] coClustering() {
    double[][] sums = new double[counts.length][counts.length];
    probabilities.forEach(
        (labels, probability) -> {
          for (int i = 0; i < counts.length; i++) {
            for (int j = 0; j < counts.length; j++) {
              sums[i][j] += labels.get(i).equals(labels.get(j)) ? probability : 0;
            }
          }
        });
    return sums;
  }

  private void list(List<Integer> labels, int clusters) {
    if (labels.size() == counts.length) {
      probabilities.put(
          List.copyOf(labels), prior(labels, clusters) * likelihood(labels, clusters));
      return;
    }
    for (int label = 0; label <= clusters && label < slots; label++) {
      labels.add(label);
      list(labels, Math.max(clusters, label + 1));
      labels.remove(labels.size() - 1);
    }
  }

  private double prior(List<Integer> labels, int clusters) {
    // Entry j sums over the ways in which the empty components and the clusters so far take j
    // slots.
    double[] ways =
        IntStream.rangeClosed(0, slots).mapToDouble(e -> rising(alpha, e) / rising(1, e)).toArray();
    for (int cluster = 0; cluster < clusters; cluster++) {
      int size = Collections.frequency(labels, cluster);
      double[] more = new double[slots + 1];
      for (int own = 1; own <= slots; own++) {
        double weight = alpha / own * Math.pow((double) own / slots, size);
        for (int taken = 0; taken + own <= slots; taken++) {
          more[taken + own] += ways[taken] * weight;
        }
      }
      ways = more;
    }
    return ways[slots] * rising(1, slots) / rising(alpha, slots);
  }

  private double likelihood(List<Integer> labels, int clusters) {
    int states = counts[0].length;
    double product = 1;
    for (int from = 0; from < states; from++) {
      List<int[]> pooled = Stream.generate(() -> new int[states]).limit(clusters).toList();
      for (int series = 0; series < counts.length; series++) {
        for (int to = 0; to < states; to++) {
          pooled.get(labels.get(series))[to] += counts[series][from][to];
        }
      }
      product *= rowLikelihood.of(pooled);
    }
    return product;
  }
}
