package io.panelmix.summary;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Some clusters of a summary, taken as one: a cluster, a segment, or the rest. It needs only what
 * format 1 holds, so it serves saved summaries too.
 */
public record ClusterGroup(Summary summary, List<Cluster> clusters) {

  public static ClusterGroup of(Summary summary, List<Integer> ids) {
    return new ClusterGroup(summary, ids.stream().map(summary::cluster).toList());
  }

  public static ClusterGroup all(Summary summary) {
    return new ClusterGroup(summary, summary.clusters());
  }

  public int size() {
    return clusters.stream().mapToInt(Cluster::size).sum();
  }

  /** The positions of its series, in the panel's order. */
  public int[] members() {
    Set<Integer> ids = ids();
    return IntStream.range(0, summary.seriesIds().size())
        .filter(series -> ids.contains(summary.assignments().get(series)))
        .toArray();
  }

  /** By state; all are 0 if nothing was observed. */
  public List<Double> timeShares() {
    double[] counts = stateCounts();
    double total = Math.max(1, Arrays.stream(counts).sum());
    return Arrays.stream(counts).mapToObj(count -> count / total).toList();
  }

  /** The row of the transition matrix that leaves a state. */
  public RowEstimate matrixRow(int from) {
    return pooled(
        cluster -> {
          Transitions matrix = cluster.transitions();
          return new RowEstimate(
              cluster.rowCounts().get(from),
              matrix.mean().get(from),
              matrix.low().get(from),
              matrix.high().get(from),
              matrix.error().get(from));
        });
  }

  /** One of {@link Summary#rows}. */
  RowEstimate modelRow(int index) {
    return pooled(cluster -> cluster.rows().get(index));
  }

  String description() {
    return new Contrast(this).sentence();
  }

  ClusterGroup rest() {
    Set<Integer> ids = ids();
    return new ClusterGroup(
        summary,
        summary.clusters().stream().filter(cluster -> !ids.contains(cluster.id())).toList());
  }

  private Set<Integer> ids() {
    return clusters.stream().map(Cluster::id).collect(Collectors.toSet());
  }

  /** Without counts of states, every value is known that begins a transition or ends a series. */
  private double[] stateCounts() {
    double[] counts = new double[summary.states().size()];
    boolean stored = clusters.stream().noneMatch(cluster -> cluster.stateCounts().isEmpty());
    for (Cluster cluster : clusters) {
      List<? extends Number> own = stored ? cluster.stateCounts() : cluster.rowCounts();
      Arrays.setAll(counts, state -> counts[state] + own.get(state).doubleValue());
    }
    for (int series : stored ? new int[0] : members()) {
      Forecast forecast = summary.forecasts().get(series);
      if (forecast != null) {
        counts[forecast.from()]++;
      }
    }
    return counts;
  }

  /**
   * The mean of the clusters' rows, by their counts. The ends of the intervals are averaged too, as
   * if all the clusters erred the same way, so they tend to be too wide.
   */
  private RowEstimate pooled(Function<Cluster, RowEstimate> rowOf) {
    List<RowEstimate> seen = clusters.stream().map(rowOf).filter(row -> row.count() > 0).toList();
    if (seen.size() < 2) {
      return seen.isEmpty() ? rowOf.apply(clusters.get(0)) : seen.get(0);
    }
    int count = seen.stream().mapToInt(RowEstimate::count).sum();
    return new RowEstimate(
        count,
        mean(seen, count, RowEstimate::mean),
        mean(seen, count, RowEstimate::low),
        mean(seen, count, RowEstimate::high),
        mean(seen, count, RowEstimate::error));
  }

  private static List<Double> mean(
      List<RowEstimate> rows, double count, Function<RowEstimate, List<Double>> figures) {
    double[] means = new double[rows.get(0).mean().size()];
    for (RowEstimate row : rows) {
      List<Double> own = figures.apply(row);
      for (int outcome = 0; outcome < means.length; outcome++) {
        means[outcome] += row.count() / count * own.get(outcome);
      }
    }
    return Arrays.stream(means).boxed().toList();
  }
}
