package io.panelmix.summary;

import io.panelmix.model.Draw;
import io.panelmix.model.Partition;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Convergence;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a sample into a summary, which depends neither on the threads nor on the clock. */
public final class Summarizer {
  private static final String PHASE = "summarising";
  private static final int STEPS = 4;

  private Summarizer() {}

  /** The clusters get the ids 1, 2 and so on, the largest first. */
  public static Summary summarize(
      Panel panel,
      Sample sample,
      Provenance provenance,
      SummaryOptions options,
      Execution execution) {
    execution.progress(PHASE, 0, STEPS);
    DrawnPartitions draws =
        DrawnPartitions.of(sample.draws().stream().map(Draw::partition).toList(), execution);
    ModeSearch modeSearch = new ModeSearch(draws, execution);
    execution.progress(PHASE, 1, STEPS);
    LossFunction loss = new LossFunction(options.loss(), panel.seriesCount());
    Partition estimate =
        panel.seriesCount() <= ExactOptimum.MAX_SERIES
            ? ExactOptimum.of(draws, loss)
            : PointSearch.find(draws, modeSearch.partitions(), loss, execution);
    execution.progress(PHASE, 2, STEPS);
    Alignment alignment = new Alignment(estimate, sample.draws(), draws, execution);
    SeriesProfiles series = new SeriesProfiles(panel, alignment, execution);
    execution.progress(PHASE, 3, STEPS);

    int slots = provenance.model().maxClusters();
    Convergence convergence = sample.convergence();
    Estimator estimator =
        new Estimator(options.credibleMass(), sample.guarantee() == Guarantee.PERFECT);
    List<Float> confidences = series.confidences();
    List<Cluster> clusters =
        new ClusterProfiles(panel, slots, alignment, estimator, execution).describe(confidences);
    List<Double> countProbabilities = new ArrayList<>();
    List<Double> countErrors = new ArrayList<>();
    for (int count : IntStream.rangeClosed(1, slots).toArray()) {
      IntPredicate hit = index -> draws.get(index).clusterCount() == count;
      countProbabilities.add(draws.mass(hit));
      countErrors.add(estimator.error(draws.trace(index -> hit.test(index) ? 1 : 0)));
    }
    double effectiveDraws = effectiveDraws(alignment, loss, estimator, convergence);
    Modes modes = modeSearch.describe(estimate, options.credibleMass());
    Warnings warnings =
        new Warnings()
            .aboutDraws(sample.guarantee(), effectiveDraws)
            .aboutClusterCount(countProbabilities, estimate)
            .aboutWeights(alignment, slots)
            .aboutModes(modes)
            .aboutSeries(panel, confidences)
            .aboutRows(clusters, estimate.clusterCounts(panel));
    Summary summary =
        new Summary(
            sample.guarantee(),
            sample.method(),
            sample.evidence(),
            countProbabilities,
            countErrors,
            effectiveDraws,
            options.credibleMass(),
            panel.states(),
            clusters,
            clusters.size() + 1,
            panel.seriesIds(),
            Arrays.stream(estimate.labels()).mapToObj(label -> label + 1).toList(),
            confidences,
            series.memberships(),
            series.forecasts(),
            series.coClustering(),
            CredibleBall.around(alignment, loss, options),
            modes,
            warnings.list(),
            null,
            convergence == null ? null : ChainReport.of(convergence, estimate),
            execution.diagnostics(),
            provenance);
    execution.progress(PHASE, STEPS, STEPS);
    return largestFirst(summary);
  }

  /** An estimate, from above, of the heap that summarising takes beside the panel and the draws. */
  public static long memoryBytes(Job job) {
    long series = job.panel().seriesCount();
    long states = job.panel().stateCount();
    long clusters = Math.min(series, job.model().maxClusters());
    long perDraw = 300 + clusters * (32 + 4 * states + 12 * clusters);
    long perSeries = 400 + 24 * states + 60 * clusters;
    return (4 << 20)
        + job.draws() * perDraw
        + series * perSeries
        + 150 * clusters * states * states;
  }

  /** The least over the engine's figure, the number of clusters and the loss of the estimate. */
  private static double effectiveDraws(
      Alignment alignment,
      LossFunction loss,
      Estimator estimator,
      @Nullable Convergence convergence) {
    DrawnPartitions draws = alignment.partitions();
    double[] losses = alignment.measure(loss::between);
    double least =
        Math.min(
            estimator.effectiveDraws(draws.trace(index -> draws.get(index).clusterCount())),
            estimator.effectiveDraws(draws.trace(index -> losses[index])));
    return convergence != null && convergence.effectiveSampleSize() < least
        ? Math.max(1, convergence.effectiveSampleSize())
        : least;
  }

  private static Summary largestFirst(Summary summary) {
    List<Integer> bySize =
        summary.clusters().stream()
            .sorted(Comparator.comparingInt(cluster -> -cluster.size()))
            .map(Cluster::id)
            .toList();
    return new Renumbering(id -> bySize.indexOf(id) + 1)
        .apply(summary, summary.nextClusterId(), null);
  }
}
