package io.panelmix.summary;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives the clusters of a summary other ids, wherever they are named. */
public final class Renumbering {
  private final IntUnaryOperator newId;

  public Renumbering(IntUnaryOperator newId) {
    this.newId = newId;
  }

  public Summary apply(Summary summary, int nextClusterId, @Nullable Changes changes) {
    ChainReport chains = summary.convergence();
    List<Integer> order = order(summary.clusters());
    return new Summary(
        summary.guarantee(),
        summary.method(),
        summary.evidence(),
        summary.clusterCountProbabilities(),
        summary.clusterCountErrors(),
        summary.effectiveDraws(),
        summary.credibleMass(),
        summary.states(),
        order.stream().map(index -> cluster(summary.clusters().get(index), order)).toList(),
        nextClusterId,
        summary.seriesIds(),
        ids(summary.assignments()),
        summary.confidences(),
        summary.memberships().stream().map(this::memberships).toList(),
        summary.forecasts(),
        summary.coClustering(),
        pointEstimate(summary.pointEstimate()),
        modes(summary.modes()),
        summary.warnings().stream().map(this::warning).toList(),
        changes,
        chains == null ? null : chains(chains),
        summary.diagnostics(),
        summary.provenance(),
        summary.rows(),
        summary.covariates().stream().map(profile -> covariate(profile, order)).toList(),
        summary.segmentCount());
  }

  /** The clusters' present positions, in rising order of new id. */
  private List<Integer> order(List<Cluster> clusters) {
    return IntStream.range(0, clusters.size())
        .boxed()
        .sorted(Comparator.comparingInt(index -> newId.applyAsInt(clusters.get(index).id())))
        .toList();
  }

  private static <T> List<T> reordered(List<T> byCluster, List<Integer> order) {
    return order.stream().map(byCluster::get).toList();
  }

  private static CovariateProfile covariate(CovariateProfile profile, List<Integer> order) {
    UnaryOperator<RowEstimate> chances =
        row ->
            new RowEstimate(
                row.count(),
                reordered(row.mean(), order),
                reordered(row.low(), order),
                reordered(row.high(), order),
                reordered(row.error(), order));
    return new CovariateProfile(
        profile.name(),
        profile.levels(),
        profile.missing(),
        reordered(profile.shares(), order),
        profile.chances().stream().map(chances).toList());
  }

  private Cluster cluster(Cluster cluster, List<Integer> order) {
    return new Cluster(
        newId.applyAsInt(cluster.id()),
        cluster.size(),
        cluster.weight(),
        cluster.transitions(),
        cluster.rowCounts(),
        cluster.priorOnly(),
        cluster.rowConcentration(),
        cluster.longRun(),
        cluster.expectedStay(),
        reordered(cluster.coClustering(), order),
        cluster.typicalMembers(),
        cluster.rows(),
        cluster.share(),
        cluster.stateCounts());
  }

  private List<Membership> memberships(List<Membership> memberships) {
    return memberships.stream()
        .map(member -> new Membership(newId.applyAsInt(member.cluster()), member.probability()))
        .toList();
  }

  private PointEstimate pointEstimate(PointEstimate estimate) {
    return new PointEstimate(
        estimate.loss(),
        estimate.expectedLoss(),
        estimate.optimal(),
        estimate.misplacedLimit(),
        estimate.ballRadius(),
        estimate.ballMass(),
        clustering(estimate.farthest()),
        clustering(estimate.coarsest()),
        clustering(estimate.finest()));
  }

  private Modes modes(Modes modes) {
    UnaryOperator<Modes.Mode> renumbered =
        mode -> new Modes.Mode(mode.mass(), mode.basinMass(), clustering(mode.clustering()));
    return new Modes(
        modes.radius(),
        modes.exhaustive(),
        renumbered.apply(modes.central()),
        modes.others().stream().map(renumbered).toList(),
        modes.credibleRegion(),
        modes.highestDensityRegion());
  }

  private Warning warning(Warning warning) {
    return new Warning(
        warning.kind(), warning.message(), ids(warning.clusters()).stream().sorted().toList());
  }

  private ChainReport chains(ChainReport report) {
    return new ChainReport(
        report.chains(),
        report.chainsMet(),
        report.rHat(),
        report.rHatLimit(),
        report.effectiveSampleSize(),
        report.effectiveSampleSizeFloor(),
        report.rivals().stream()
            .map(r -> new ChainReport.Rival(r.logSupport(), r.chains(), clustering(r.clustering())))
            .toList());
  }

  private Clustering clustering(Clustering clustering) {
    return new Clustering(clustering.sizes(), clustering.distance(), ids(clustering.assignments()));
  }

  /** Negative numbers stand for clusters that the point estimate lacks, and stay as they are. */
  private List<Integer> ids(List<Integer> ids) {
    return ids.stream().map(id -> id < 0 ? id : newId.applyAsInt(id)).toList();
  }
}
