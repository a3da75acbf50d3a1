package io.panelmix.summary.point;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.model.Draw;
import io.panelmix.model.Partition;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import io.panelmix.panel.SparseCounts;
import io.panelmix.sampler.Execution;
import io.panelmix.summary.Clustering;
import io.panelmix.summary.Definitions;
import io.panelmix.summary.PointEstimate;
import io.panelmix.summary.Summaries;
import io.panelmix.summary.Summary;
import io.panelmix.summary.SummaryOptions;
import io.panelmix.summary.SummaryOptions.Loss;
import io.panelmix.summary.Warning;
import io.panelmix.summary.partition.DrawnPartitions;
import io.panelmix.summary.partition.EqualSeries;
import io.panelmix.support.Enumeration;
import io.panelmix.support.Panels;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PointEstimateTest {
  @ParameterizedTest
  @EnumSource(Loss.class)
  void isTheOptimumOverAllPartitions(Loss loss) {
    for (int seed = 0; seed < 12; seed++) {
      Panel panel =
          seed < 8
              ? Panels.sticky(7, 3, 6 + 3 * seed, 3, seed)
              : withCopies(Panels.sticky(4, 3, seed - 4, 3, seed), 7);
      Result result = analyze(panel, 2 + seed % 4, loss);
      Map<Partition, Double> law = Definitions.shares(result.draws());
      ToDoubleFunction<Partition> expected =
          estimate -> Definitions.mean(law, draw -> Definitions.loss(loss, estimate, draw));
      double least =
          Enumeration.partitions(7, 7).stream()
              .filter(p -> Definitions.keepsEqualSeriesTogether(p, panel))
              .mapToDouble(expected)
              .min()
              .orElseThrow();
      Summary summary = result.summary();
      assertThat(expected.applyAsDouble(Definitions.partition(summary.assignments())))
          .isCloseTo(least, within(1e-9));
      assertThat(summary.pointEstimate().expectedLoss()).isCloseTo(least, within(1e-9));
      assertThat(summary.pointEstimate().optimal()).isTrue();
    }
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void searchFindsTheOptimumWhereThatIsKnown(Loss kind) {
    for (int seed = 0; seed < 18; seed++) {
      Panel panel =
          seed < 12
              ? Panels.sticky(seed == 0 ? 16 : 13, 3, 10 + 4 * seed, 4, seed)
              : withCopies(Panels.sticky(6, 3, 2 * seed - 16, 4, seed), 13);
      List<Partition> partitions =
          analyze(panel, 10, kind).draws().stream().map(Draw::partition).toList();
      try (Execution execution = Execution.quiet(1)) {
        DrawnPartitions draws = DrawnPartitions.of(partitions, execution);
        LossFunction loss = new LossFunction(kind, panel.seriesCount());
        EqualSeries equal = new EqualSeries(SparseCounts.of(panel));
        PointSearch search = new PointSearch(draws, equal, panel.seriesCount(), loss, execution);
        assertThat(loss.expected(search.polish(search.explore(List.of())), draws))
            .isCloseTo(loss.expected(ExactOptimum.of(draws, equal, loss), draws), within(1e-9));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void searchRecoversAPartitionThatNoDrawEquals(Loss loss) {
    Partition truth = Partition.of(3000, series -> Math.min(series % 7, 4));
    List<Partition> draws = Summaries.around(truth, 0.2, 250, 1);
    Summary summary =
        Summaries.of(
            Summaries.distinct(3000), Summaries.MODEL, draws, new SummaryOptions(0.95, loss));
    assertThat(draws).doesNotContain(truth);
    assertThat(Definitions.partition(summary.assignments())).isEqualTo(truth);
    assertThat(summary.pointEstimate().optimal()).isFalse();
    assertThat(summary.cluster(1).size()).isEqualTo(1284);
  }

  @Test
  void binderTakesOverWhenVariationOfInformationPoolsUnasked() {
    Panel panel = Summaries.distinct(300);
    Partition truth = Partition.of(300, series -> series % 3);
    List<Partition> draws = Summaries.around(truth, 0.45, 200, 1);
    SummaryOptions asked = new SummaryOptions(0.95, Loss.VARIATION_OF_INFORMATION);
    Summary pooled = Summaries.of(panel, Summaries.MODEL, draws, asked);
    assertThat(pooled.clusters()).hasSize(1);
    assertThat(pooled.warnings())
        .extracting(Warning::kind)
        .contains(Warning.Kind.UNLIKELY_CLUSTER_COUNT, Warning.Kind.UNCERTAIN_ASSIGNMENTS);

    Summary unasked = Summaries.of(panel, draws);
    assertThat(unasked.pointEstimate().loss()).isEqualTo(Loss.BINDER);
    assertThat(Definitions.partition(unasked.assignments())).isEqualTo(truth);
    assertThat(Summaries.of(panel, Summaries.around(truth, 0.05, 50, 1)).pointEstimate().loss())
        .isEqualTo(Loss.VARIATION_OF_INFORMATION);
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void credibleBallHasItsBounds(Loss loss) {
    Result result = analyze(Panels.sticky(9, 3, 14, 3, 2), 10, loss);
    PointEstimate ball = result.summary().pointEstimate();
    Partition estimate = Definitions.partition(result.summary().assignments());
    Map<Partition, Double> law = Definitions.shares(result.draws());
    ToDoubleFunction<Partition> distance = draw -> Definitions.loss(loss, estimate, draw);
    Predicate<Partition> inside = draw -> distance.applyAsDouble(draw) < ball.ballRadius() + 1e-9;
    assertThat(ball.ballMass())
        .isCloseTo(Definitions.mass(law, inside), within(1e-9))
        .isGreaterThan(0.9499);
    assertThat(
            Definitions.mass(law, draw -> distance.applyAsDouble(draw) < ball.ballRadius() - 1e-9))
        .isLessThan(0.9499);

    Map<Integer, Double> farthestByCount =
        law.keySet().stream()
            .filter(inside)
            .collect(Collectors.toMap(Partition::clusterCount, distance::applyAsDouble, Math::max));
    assertThat(ball.coarsest().sizes()).hasSize(Collections.min(farthestByCount.keySet()));
    assertThat(ball.finest().sizes()).hasSize(Collections.max(farthestByCount.keySet()));
    for (Clustering bound : List.of(ball.coarsest(), ball.finest(), ball.farthest())) {
      Partition partition = Definitions.partition(bound.assignments());
      assertThat(distance.applyAsDouble(partition))
          .isCloseTo(farthestByCount.get(partition.clusterCount()), within(1e-9));
      assertThat(bound.distance()).isEqualTo(Definitions.moves(partition, estimate) / 9.0);
    }
    assertThat(distance.applyAsDouble(Definitions.partition(ball.farthest().assignments())))
        .isCloseTo(ball.ballRadius(), within(1e-9));
    int limit = ball.misplacedLimit();
    assertThat(Definitions.mass(law, d -> Definitions.moves(estimate, d) <= limit))
        .isGreaterThan(0.9499);
    assertThat(Definitions.mass(law, d -> Definitions.moves(estimate, d) < limit))
        .isLessThan(0.9499);
  }

  private static Panel withCopies(Panel panel, int seriesCount) {
    PanelBuilder builder = Panel.builder(panel.states());
    for (int series = 0; series < seriesCount; series++) {
      builder.addValues("s" + series, panel.values(series % panel.seriesCount()).orElseThrow());
    }
    return builder.build();
  }

  private static Result analyze(Panel panel, int maxClusters, Loss loss) {
    Settings.Builder settings = Settings.builder().model(Summaries.MODEL).maxClusters(maxClusters);
    return PanelMix.analyze(panel, settings.loss(loss).draws(300).threads(1).build());
  }
}
