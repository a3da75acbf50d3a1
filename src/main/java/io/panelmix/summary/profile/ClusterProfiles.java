package io.panelmix.summary.profile;

import io.panelmix.model.Draw;
import io.panelmix.model.Partition;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Execution;
import io.panelmix.summary.Cluster;
import io.panelmix.summary.Estimate;
import io.panelmix.summary.RowEstimate;
import io.panelmix.summary.Transitions;
import io.panelmix.summary.partition.ContingencyTable;
import io.panelmix.summary.partition.EqualSeries;
import io.panelmix.summary.point.Alignment;
import io.panelmix.summary.point.ComponentMatch;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Describes the clusters of the point estimate. The one with label l gets the id l + 1. */
public final class ClusterProfiles {
  private final ModelRows rows;
  private final Alignment alignment;
  private final Estimator estimator;
  private final Execution execution;
  private final ClusterProbabilities probabilities;
  private final int[] sizes;

  /** The first-order transitions, by cluster and cell. */
  private final int[][] transitionCounts;

  /** By cluster and state. */
  private final long[][] stateCounts;

  public ClusterProfiles(
      ModelRows rows, Alignment alignment, Estimator estimator, Execution execution) {
    this.rows = rows;
    this.alignment = alignment;
    this.estimator = estimator;
    this.execution = execution;
    probabilities = new ClusterProbabilities(rows.counts(), alignment, estimator, execution);
    sizes = alignment.estimate().sizes();
    transitionCounts = alignment.estimate().clusterCounts(rows.panel());
    stateCounts = stateCounts(rows.panel(), alignment.estimate());
  }

  public List<Cluster> describe(EqualSeries equal, List<Float> confidences) {
    TypicalMembers typical =
        new TypicalMembers(
            rows.panel().seriesIds(), rows.counts(), equal, alignment.estimate(), confidences);
    int[][] counts = rows.counts().sumBy(sizes.length, alignment.estimate()::label);
    return execution.map(
        sizes.length, cluster -> describe(cluster, typical.of(cluster, counts[cluster])));
  }

  private Cluster describe(int cluster, List<String> typicalMembers) {
    List<RowEstimate> matrix =
        byState(from -> probabilities.estimate(cluster, rows.rowsLeaving(from)));
    double[][] mean =
        matrix.stream()
            .map(row -> row.mean().stream().mapToDouble(p -> p).toArray())
            .toArray(double[][]::new);
    double[] start =
        matrix.stream()
            .mapToDouble(row -> row.count() + ClusterProbabilities.LEAST_POOLING_WEIGHT)
            .toArray();
    double[][] chain = LongRun.withoutLeaks(mean, transitionCounts[cluster]);
    double[] longRun = LongRun.distribution(chain, start);
    return new Cluster(
        cluster + 1,
        sizes[cluster],
        weight(cluster),
        new Transitions(
            byState(from -> matrix.get(from).mean()),
            byState(from -> matrix.get(from).low()),
            byState(from -> matrix.get(from).high()),
            byState(from -> matrix.get(from).error())),
        byState(state -> matrix.get(state).count()),
        byState(state -> matrix.get(state).count() == 0),
        byState(state -> probabilities.concentration(cluster, rows.rowsLeaving(state))),
        byState(state -> longRun[state]),
        byState(state -> LongRun.expectedStay(chain, state)),
        IntStream.range(0, sizes.length).mapToObj(other -> together(cluster, other)).toList(),
        typicalMembers,
        IntStream.range(0, rows.isMatrix() ? 0 : rows.rows().size())
            .mapToObj(row -> probabilities.estimate(cluster, row))
            .toList(),
        share(cluster),
        byState(state -> stateCounts[cluster][state]));
  }

  private Estimate weight(int cluster) {
    double[] weights = new double[alignment.draws().size()];
    for (int index = 0; index < weights.length; index++) {
      Draw draw = alignment.draws().get(index);
      ComponentMatch match = alignment.componentMatch(index);
      weights[index] =
          rows.model().freeWeights()
              ? match.share(cluster, draw::weight)
              : match.share(cluster, draw::slots) / rows.model().maxClusters();
    }
    return estimator.spanningMean(weights);
  }

  private Estimate share(int cluster) {
    double[] shares = new double[alignment.draws().size()];
    for (int index = 0; index < shares.length; index++) {
      ContingencyTable table = alignment.table(alignment.partitions().indexOf(index));
      double series =
          alignment
              .componentMatch(index)
              .share(cluster, component -> IntStream.of(table.column(component)).sum());
      shares[index] = series / rows.panel().seriesCount();
    }
    return estimator.spanningMean(shares);
  }

  /** A series that came as counts tells only the states that its transitions leave. */
  private static long[][] stateCounts(Panel panel, Partition estimate) {
    long[][] counts = new long[estimate.clusterCount()][panel.stateCount()];
    for (int series = 0; series < panel.seriesCount(); series++) {
      long[] own = counts[estimate.label(series)];
      Optional<int[]> values = panel.values(series);
      if (values.isPresent()) {
        for (int value : values.get()) {
          if (value != Panel.MISSING) {
            own[value]++;
          }
        }
      } else {
        for (int entry = panel.firstEntry(series); entry < panel.firstEntry(series + 1); entry++) {
          own[panel.cellAt(entry) / panel.stateCount()] += panel.countAt(entry);
        }
      }
    }
    return counts;
  }

  /** The share of the pairs of two different series, one from each cluster, that are together. */
  private double together(int first, int second) {
    execution.checkCancelled();
    int same = first == second ? 1 : 0;
    double pairs = (double) sizes[first] * (sizes[second] - same);
    IntToDoubleFunction joined =
        index -> {
          ContingencyTable table = alignment.table(index);
          double sum = 0;
          for (int component = 0; component < table.columns(); component++) {
            sum += (double) table.count(first, component) * (table.count(second, component) - same);
          }
          return sum;
        };
    return pairs == 0 ? 1 : alignment.partitions().mean(joined) / pairs;
  }

  private <T> List<T> byState(IntFunction<T> value) {
    return IntStream.range(0, rows.panel().stateCount()).mapToObj(value).toList();
  }
}
