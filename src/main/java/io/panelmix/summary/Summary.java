package io.panelmix.summary;

import io.panelmix.Api;
import io.panelmix.model.Ranges;
import io.panelmix.model.Row;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.sampler.Diagnostics;
import io.panelmix.sampler.Evidence;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.UnconvergedKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the draws say, and how far they can be trusted. Clusters are those of the point estimate and
 * go by their ids; lists by series follow {@code seriesIds}, and lists by state {@code states}.
 *
 * @param method how the draws were made, and why they earn the guarantee
 * @param clusterCountProbabilities entry j is the probability of j + 1 clusters
 * @param clusterCountErrors the Monte Carlo standard errors of those
 * @param effectiveDraws how many independent draws the sample is worth; a probability p has a Monte
 *     Carlo error of about √(p (1 − p) / effectiveDraws). For chains it is the effective sample
 *     size in {@code convergence}.
 * @param credibleMass the posterior mass of each interval and region
 * @param clusters in rising order of id
 * @param nextClusterId the id that the next new cluster of this panel will get
 * @param assignments the id of each series' cluster
 * @param confidences each series' probability of being in that cluster
 * @param memberships the clusters that each series may be in, the likeliest first; what they lack
 *     of 1 is mostly the probability of a cluster that the point estimate does not have
 * @param forecasts absent for a series that came as counts or has no observed value
 * @param coClustering the probability that two series share a cluster; empty past 100 series
 * @param changes what changed since the previous snapshot, if the summary was linked to one
 * @param convergence absent for perfect draws
 * @param rows the model's rows; empty if they are just those of the transition matrix
 * @param covariates one for each covariate of the panel, whether or not it bears on the clusters
 * @param segmentCount where {@link #withSegments} cut the tree of merges, if it did
 */
@Api
public record Summary(
    Guarantee guarantee,
    String method,
    @Nullable Evidence evidence,
    List<Double> clusterCountProbabilities,
    List<Double> clusterCountErrors,
    double effectiveDraws,
    double credibleMass,
    List<String> states,
    List<Cluster> clusters,
    int nextClusterId,
    List<String> seriesIds,
    List<Integer> assignments,
    List<Float> confidences,
    List<List<Membership>> memberships,
    List<@Nullable Forecast> forecasts,
    List<List<Float>> coClustering,
    PointEstimate pointEstimate,
    Modes modes,
    List<Warning> warnings,
    @Nullable Changes changes,
    @Nullable ChainReport convergence,
    Diagnostics diagnostics,
    Provenance provenance,
    List<Row> rows,
    List<CovariateProfile> covariates,
    @Nullable Integer segmentCount) {

  /** Refuses parts that do not fit each other, as those of a damaged file may not. */
  public Summary {
    clusterCountProbabilities = List.copyOf(clusterCountProbabilities);
    clusterCountErrors =
        SizeChecks.list("clusterCountErrors", clusterCountErrors, clusterCountProbabilities.size());
    states = List.copyOf(states);
    clusters = List.copyOf(clusters);
    seriesIds = List.copyOf(seriesIds);
    int seriesCount = seriesIds.size();
    assignments = SizeChecks.list("assignments", assignments, seriesCount);
    confidences = SizeChecks.list("confidences", confidences, seriesCount);
    memberships = SizeChecks.list("memberships", memberships, seriesCount);
    SizeChecks.check("forecasts", forecasts.size(), seriesCount);
    forecasts = Collections.unmodifiableList(new ArrayList<>(forecasts));
    coClustering =
        coClustering.isEmpty()
            ? List.of()
            : SizeChecks.square("coClustering", coClustering, seriesCount);
    warnings = List.copyOf(warnings);
    rows = List.copyOf(rows);
    for (Cluster cluster : clusters) {
      SizeChecks.check("a cluster's rows", cluster.rows().size(), rows.size());
      for (int row = 0; row < rows.size(); row++) {
        SizeChecks.check(
            "a cluster's row",
            cluster.rows().get(row).mean().size(),
            rows.get(row).outcomes().size());
      }
      SizeChecks.check("rowCounts", cluster.rowCounts().size(), states.size());
      SizeChecks.check("a cluster's coClustering", cluster.coClustering().size(), clusters.size());
    }
    covariates = List.copyOf(covariates);
    for (CovariateProfile covariate : covariates) {
      SizeChecks.check("a covariate's shares", covariate.shares().size(), clusters.size());
    }
    for (Forecast forecast : forecasts) {
      if (forecast != null) {
        SizeChecks.check("a forecast", forecast.probabilities().size(), states.size());
      }
    }
    Stream.of(
            Stream.of(pointEstimate.farthest(), pointEstimate.coarsest(), pointEstimate.finest()),
            modes.all().stream().map(Modes.Mode::clustering),
            Stream.ofNullable(convergence)
                .flatMap(report -> report.rivals().stream())
                .map(ChainReport.Rival::clustering))
        .flatMap(clusterings -> clusterings)
        .forEach(
            other -> SizeChecks.check("a clustering", other.assignments().size(), seriesCount));
    if (states.isEmpty() || clusterCountProbabilities.stream().noneMatch(p -> p > 0)) {
      throw new InvalidInputException("there are no states, or no possible number of clusters");
    }
    if (segmentCount != null) {
      Ranges.check("the number of segments", segmentCount, 1, clusters.size());
    }
    SizeChecks.checkIds(clusters.stream().map(Cluster::id).toList(), assignments, nextClusterId);
  }

  /** For a panel without covariates, and rows that are just those of the transition matrix. */
  public Summary(
      Guarantee guarantee,
      String method,
      @Nullable Evidence evidence,
      List<Double> clusterCountProbabilities,
      List<Double> clusterCountErrors,
      double effectiveDraws,
      double credibleMass,
      List<String> states,
      List<Cluster> clusters,
      int nextClusterId,
      List<String> seriesIds,
      List<Integer> assignments,
      List<Float> confidences,
      List<List<Membership>> memberships,
      List<@Nullable Forecast> forecasts,
      List<List<Float>> coClustering,
      PointEstimate pointEstimate,
      Modes modes,
      List<Warning> warnings,
      @Nullable Changes changes,
      @Nullable ChainReport convergence,
      Diagnostics diagnostics,
      Provenance provenance) {
    this(
        guarantee,
        method,
        evidence,
        clusterCountProbabilities,
        clusterCountErrors,
        effectiveDraws,
        credibleMass,
        states,
        clusters,
        nextClusterId,
        seriesIds,
        assignments,
        confidences,
        memberships,
        forecasts,
        coClustering,
        pointEstimate,
        modes,
        warnings,
        changes,
        convergence,
        diagnostics,
        provenance,
        List.of(),
        List.of(),
        null);
  }

  /** Why the guarantee is UNCONVERGED. Empty for any other, or if there is no report on chains. */
  public Optional<UnconvergedKind> unconvergedKind() {
    return guarantee == Guarantee.UNCONVERGED && convergence != null
        ? Optional.of(convergence.unconvergedKind(provenance.draws()))
        : Optional.empty();
  }

  /** The cluster with this id. */
  public Cluster cluster(int id) {
    return clusters.stream()
        .filter(cluster -> cluster.id() == id)
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no cluster " + id));
  }

  /** By state, the share of their observed time that a cluster's members spend in it. */
  public List<Double> timeShares(int id) {
    return ClusterGroup.of(this, List.of(id)).timeShares();
  }

  /** One sentence on what sets a cluster apart from the rest. */
  public String description(int id) {
    return ClusterGroup.of(this, List.of(id)).description();
  }

  /** How the clusters merge into fewer segments. It is worked out at each call. */
  public SegmentTree segmentTree() {
    return InformationBottleneck.treeOf(this);
  }

  /**
   * This summary with the tree cut into that many segments, or one for each cluster if it has
   * fewer.
   */
  public Summary withSegments(int count) {
    if (count < 1) {
      throw new InvalidInputException("the number of segments must be at least 1, not " + count);
    }
    return new Summary(
        guarantee,
        method,
        evidence,
        clusterCountProbabilities,
        clusterCountErrors,
        effectiveDraws,
        credibleMass,
        states,
        clusters,
        nextClusterId,
        seriesIds,
        assignments,
        confidences,
        memberships,
        forecasts,
        coClustering,
        pointEstimate,
        modes,
        warnings,
        changes,
        convergence,
        diagnostics,
        provenance,
        rows,
        covariates,
        Math.min(count, clusters.size()));
  }

  /** The segments of {@link #withSegments}, the largest first; else none. */
  public List<Segment> segments() {
    return segmentCount == null ? List.of() : Segment.allOf(this, segmentTree().cut(segmentCount));
  }

  /** The id of each series' segment; empty if there are no {@link #segments}. */
  public List<Integer> segmentAssignments() {
    return segmentCount == null
        ? List.of()
        : assignments.stream().map(segmentTree().cut(segmentCount)::segmentOf).toList();
  }
}
