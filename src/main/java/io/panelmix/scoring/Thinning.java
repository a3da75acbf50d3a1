package io.panelmix.scoring;

import io.panelmix.model.Draw;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Partition;
import io.panelmix.model.Row;
import io.panelmix.model.rows.Contexts;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.Covariate;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Execution;
import io.panelmix.scoring.ModelContents.Channel;
import io.panelmix.scoring.ModelContents.Component;
import io.panelmix.scoring.ModelContents.Levels;
import io.panelmix.scoring.ModelContents.SavedDraw;
import io.panelmix.summary.Cluster;
import io.panelmix.summary.Provenance;
import io.panelmix.summary.Summary;
import io.panelmix.summary.partition.DrawnPartitions;
import io.panelmix.summary.point.Alignment;
import io.panelmix.summary.point.ComponentMatch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Makes the contents of a saved model from evenly spaced draws of a run. */
final class Thinning {
  /** Leaves room under Kafka's default limit of 1 MiB for the ids, the key and the headers. */
  static final int MOST_BYTES = 900_000;

  /**
   * The time of a score grows with the components. The draws of a larger panel differ less, so
   * fewer serve.
   */
  private static final int COMPONENTS_TIMES_SERIES = 200_000;

  private static final int FEWEST_COMPONENTS = 256;
  private static final int MOST_COMPONENTS = 4096;
  private static final int FEWEST_DRAWS = 16;

  private final ModelRows rows;
  private final Summary summary;
  private final List<Draw> draws;
  private final List<Integer> ids;
  private final Partition estimate;
  private final JoiningWeights weights;

  /** The label in {@code estimate} of each of the ids. */
  private final int[] labels;

  Thinning(Panel panel, Summary summary, List<Draw> draws) {
    rows = new ModelRows(panel, summary.provenance().model());
    this.summary = summary;
    this.draws = draws;
    checkOneRun();
    ids = summary.clusters().stream().map(Cluster::id).sorted().toList();
    List<Integer> assignments = summary.assignments();
    estimate = Partition.of(assignments.size(), series -> ids.indexOf(assignments.get(series)));
    labels = ids.stream().mapToInt(id -> estimate.label(assignments.indexOf(id))).toArray();
    weights = new JoiningWeights(rows.model());
  }

  ModelContents byDefault() {
    int components =
        Math.max(
            FEWEST_COMPONENTS,
            Math.min(MOST_COMPONENTS, COMPONENTS_TIMES_SERIES / estimate.seriesCount()));
    double clusters =
        draws.stream().mapToInt(draw -> draw.partition().clusterCount()).average().orElseThrow();
    ModelContents one = to(1);
    long room = MOST_BYTES - EncodedSize.besideDraws(one);
    long count =
        Math.min(
            Math.max(FEWEST_DRAWS, (long) (components / clusters)),
            room / EncodedSize.ofDraws(one));
    while (count > 1) {
      ModelContents contents = to((int) count);
      long bytes = EncodedSize.ofDraws(contents);
      if (bytes <= room) {
        return contents;
      }
      count = contents.draws().size() * room / bytes;
    }
    return one;
  }

  ModelContents to(int most) {
    int count = Math.min(most, draws.size());
    List<Draw> kept =
        IntStream.range(0, count)
            .mapToObj(at -> draws.get((int) ((at + 0.5) * draws.size() / count)))
            .toList();
    List<Partition> partitions = kept.stream().map(Draw::partition).toList();
    if (partitions.stream().mapToLong(Partition::clusterCount).sum()
        > ModelContents.MAX_COMPONENTS) {
      throw new InvalidInputException(
          "%s draws hold more clusters than the limit of %s for a saved model; keep fewer"
              .formatted(count, ModelContents.MAX_COMPONENTS));
    }
    try (Execution execution = Execution.quiet(1)) {
      Alignment alignment =
          new Alignment(estimate, kept, DrawnPartitions.of(partitions, execution), execution);
      return new ModelContents(
          summary.guarantee(),
          draws.size(),
          rows.model(),
          ids,
          channels(),
          rows.model().clusterOn().stream()
              .map(name -> levels(CovariateCoder.named(name, rows.panel()).orElseThrow()))
              .toList(),
          execution.map(count, at -> save(kept.get(at), alignment.componentMatch(at))));
    }
  }

  private void checkOneRun() {
    Provenance run = summary.provenance();
    if (!run.inputDigest().equals(rows.panel().digest())
        || !Objects.equals(run.rowsDigest(), rows.isMatrix() ? null : rows.counts().digest())) {
      throw new InvalidInputException("the summary is not of this panel");
    }
    if (draws.isEmpty()
        || draws.get(0).partition().seriesCount() != rows.panel().seriesCount()
        || draws.get(0).gamma().length != rows.counts().cellCount()) {
      throw new InvalidInputException("the draws are not of this panel and model");
    }
  }

  private List<Channel> channels() {
    List<Channel> channels = new ArrayList<>(List.of(channel("", rows.panel())));
    rows.panel().channels().forEach((name, panel) -> channels.add(channel(name, panel)));
    return List.copyOf(channels);
  }

  private Channel channel(String name, Panel panel) {
    Contexts contexts = new Contexts(panel.states(), rows.model());
    return new Channel(
        name,
        panel.states(),
        rows.rows().stream()
            .filter(row -> row.kind() == Row.Kind.TRANSITION && row.source().equals(name))
            .map(contexts::of)
            .toList());
  }

  /** Every cut is one of the numbers, and so the largest of its level. */
  private static Levels levels(Covariate covariate) {
    double[] numbers = covariate.numbers().orElse(new double[0]);
    int levels = covariate.levels().size();
    if (DoubleStream.of(numbers).filter(Double::isFinite).distinct().count() <= levels) {
      return new Levels(covariate.name(), covariate.levels(), List.of());
    }
    Map<Integer, Double> tops = new HashMap<>();
    IntStream.range(0, numbers.length)
        .forEach(series -> tops.merge(covariate.level(series), numbers[series], Math::max));
    return new Levels(
        covariate.name(),
        covariate.levels(),
        IntStream.range(0, levels - 1).mapToObj(tops::get).toList());
  }

  private SavedDraw save(Draw draw, ComponentMatch match) {
    Partition partition = draw.partition();
    int clusters = partition.clusterCount();
    int[][] sums = rows.counts().sumBy(clusters, partition::label);
    double[] joining = weights.of(partition.sizes());
    List<Float> gamma =
        rows.model().gamma() instanceof GammaPrior.Fixed
            ? List.of()
            : DoubleStream.of(draw.gamma())
                .mapToObj(value -> Math.max(ModelContents.LEAST_GAMMA, (float) value))
                .toList();
    return new SavedDraw(
        gamma,
        joining[clusters],
        IntStream.range(0, clusters)
            .mapToObj(label -> component(label, joining[label], sums[label], match))
            .toList());
  }

  private Component component(int label, double weight, int[] sums, ComponentMatch match) {
    List<Integer> cells =
        IntStream.range(0, sums.length).filter(cell -> sums[cell] > 0).boxed().toList();
    List<Integer> clusters = new ArrayList<>();
    List<Float> shares = new ArrayList<>();
    for (int at = 0; at < labels.length; at++) {
      if ((match.componentsOf(labels[at]) >>> label & 1) == 1) {
        clusters.add(ids.get(at));
        shares.add((float) match.share(labels[at], component -> component == label ? 1 : 0));
      }
    }
    return new Component(
        weight,
        cells,
        cells.stream().map(cell -> sums[cell]).toList(),
        List.copyOf(clusters),
        List.copyOf(shares));
  }
}
