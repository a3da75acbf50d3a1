package io.panelmix.summary.profile;

import io.panelmix.model.Draw;
import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.sampler.Execution;
import io.panelmix.summary.Forecast;
import io.panelmix.summary.Membership;
import io.panelmix.summary.partition.DrawnPartitions;
import io.panelmix.summary.partition.EqualSeries;
import io.panelmix.summary.point.Alignment;
import io.panelmix.summary.point.ComponentMatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the draws say of each series. Every figure is a mean over the series that equal it, which
 * have the same posterior. The cluster with label l has the id l + 1.
 */
public final class SeriesProfiles {
  private static final int MOST_PAIRED_SERIES = 100;
  private static final float LEAST_MEMBERSHIP = 0.001f;

  /** Few enough groups for their tallies to stay in the cache while the draws pass by. */
  private static final int BATCH_SIZE = 256;

  /** Larger groups are scattered over a draw, and it is cheaper to read it once for many. */
  private static final int SCATTERED_BATCH_SIZE = 2048;

  private static final int NO_ROW = -1;

  private final ModelRows rows;
  private final EqualSeries equal;
  private final Alignment alignment;
  private final Execution execution;

  /** By series. Equal series may end in different contexts. */
  private final int[] nextRows;

  /** By group. */
  private final Profile[] profiles;

  /** The forecasts are by the row of the next step. */
  private record Profile(
      float confidence, List<Membership> memberships, Map<Integer, Forecast> forecasts) {}

  public SeriesProfiles(
      ModelRows rows, EqualSeries equal, Alignment alignment, Execution execution) {
    this.rows = rows;
    this.equal = equal;
    this.alignment = alignment;
    this.execution = execution;
    nextRows = series().map(series -> rows.nextRow(series).orElse(NO_ROW)).toArray();
    profiles = new Profile[equal.groupCount()];
    List<int[]> batches =
        new ArrayList<>(batches(group -> equal.size(group) > 1, SCATTERED_BATCH_SIZE));
    batches.addAll(batches(group -> equal.size(group) == 1, BATCH_SIZE));
    execution.forEach(batches.size(), batch -> tally(batches.get(batch)));
  }

  public List<Float> confidences() {
    return series().mapToObj(series -> profile(series).confidence()).toList();
  }

  public List<List<Membership>> memberships() {
    return series().mapToObj(series -> profile(series).memberships()).toList();
  }

  public List<@Nullable Forecast> forecasts() {
    List<@Nullable Forecast> forecasts = new ArrayList<>();
    series().forEach(series -> forecasts.add(profile(series).forecasts().get(nextRows[series])));
    return forecasts;
  }

  public List<List<Float>> coClustering() {
    if (nextRows.length > MOST_PAIRED_SERIES) {
      return List.of();
    }
    List<float[]> byGroups = execution.map(equal.groupCount(), this::together);
    IntFunction<List<Float>> row =
        series ->
            series()
                .mapToObj(
                    other ->
                        other == series
                            ? 1f
                            : byGroups.get(equal.groupOf(series))[equal.groupOf(other)])
                .toList();
    return series().mapToObj(row).toList();
  }

  /** By group, the share of its pairs with another series from this group that are together. */
  private float[] together(int group) {
    DrawnPartitions draws = alignment.partitions();
    long[] joined = new long[equal.groupCount()];
    int[] parts = new int[Model.MAX_CLUSTERS];
    for (int index = 0; index < draws.size(); index++) {
      Partition partition = draws.get(index);
      Arrays.fill(parts, 0);
      equal.spread(group, partition, parts);
      for (int other = 0; other < nextRows.length; other++) {
        int itself = equal.groupOf(other) == group ? 1 : 0;
        joined[equal.groupOf(other)] +=
            (long) draws.weight(index) * (parts[partition.label(other)] - itself);
      }
    }
    float[] shares = new float[joined.length];
    for (int other = 0; other < shares.length; other++) {
      double pairs = (double) equal.size(other) * (equal.size(group) - (other == group ? 1 : 0));
      shares[other] = pairs == 0 ? 1 : (float) (joined[other] / (pairs * draws.drawCount()));
    }
    return shares;
  }

  private List<int[]> batches(IntPredicate kind, int size) {
    int[] groups = IntStream.range(0, equal.groupCount()).filter(kind).toArray();
    return IntStream.iterate(0, first -> first < groups.length, first -> first + size)
        .mapToObj(first -> Arrays.copyOfRange(groups, first, Math.min(groups.length, first + size)))
        .toList();
  }

  private void tally(int[] groups) {
    Tally[] tallies = IntStream.of(groups).mapToObj(Tally::new).toArray(Tally[]::new);
    int[] parts = new int[Model.MAX_CLUSTERS];
    for (int index = 0; index < alignment.draws().size(); index++) {
      execution.checkCancelled();
      Draw draw = alignment.draws().get(index);
      ComponentMatch match = alignment.componentMatch(index);
      for (Tally tally : tallies) {
        if (tally.size == 1) {
          tally.add(draw, match, draw.partition().label(tally.firstSeries), 1);
          continue;
        }
        for (long bits = equal.spread(tally.group, draw.partition(), parts);
            bits != 0;
            bits &= bits - 1) {
          int component = Long.numberOfTrailingZeros(bits);
          tally.add(draw, match, component, parts[component]);
        }
      }
    }
    for (Tally tally : tallies) {
      profiles[tally.group] = tally.profile();
    }
  }

  private Profile profile(int series) {
    return profiles[equal.groupOf(series)];
  }

  private IntStream series() {
    return IntStream.range(0, rows.panel().seriesCount());
  }

  /** Sums over the draws and the series of one group. */
  private final class Tally {
    final int group;
    final int size;
    final int firstSeries;

    /** By id, after one for the components that match no cluster. */
    final long[] hits = new long[1 + alignment.estimate().clusterCount()];

    final int[] lastRows;
    final int[] firstCells;
    final double[][] next;

    Tally(int group) {
      this.group = group;
      size = equal.size(group);
      firstSeries = equal.first(group);
      lastRows =
          equal
              .members(group)
              .map(series -> nextRows[series])
              .filter(row -> row != NO_ROW)
              .distinct()
              .toArray();
      firstCells = IntStream.of(lastRows).map(rows.counts().layout()::firstCell).toArray();
      next = new double[lastRows.length][rows.panel().stateCount()];
    }

    void add(Draw draw, ComponentMatch match, int component, int count) {
      hits[1 + match.clusterOf(component)] += count;
      for (int at = 0; at < next.length; at++) {
        double[] sums = next[at];
        for (int to = 0; to < sums.length; to++) {
          sums[to] += count * draw.probability(component, firstCells[at] + to);
        }
      }
    }

    Profile profile() {
      Map<Integer, Forecast> forecasts = new HashMap<>();
      for (int at = 0; at < next.length; at++) {
        List<Float> means = Arrays.stream(next[at]).mapToObj(this::mean).toList();
        forecasts.put(lastRows[at], new Forecast(rows.stateLeft(lastRows[at]), means));
      }
      return new Profile(
          mean((double) hits[1 + alignment.estimate().label(firstSeries)]),
          IntStream.range(1, hits.length)
              .mapToObj(id -> new Membership(id, mean((double) hits[id])))
              .filter(membership -> membership.probability() >= LEAST_MEMBERSHIP)
              .sorted(Comparator.comparingDouble(membership -> -membership.probability()))
              .toList(),
          Map.copyOf(forecasts));
    }

    private float mean(double sum) {
      return (float) (sum / size / alignment.draws().size());
    }
  }
}
