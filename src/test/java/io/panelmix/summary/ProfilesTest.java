package io.panelmix.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.Result;
import io.panelmix.avro.SummaryMapping;
import io.panelmix.model.Draw;
import io.panelmix.model.Partition;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.Sample;
import io.panelmix.support.Panels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

/**
 * Checks on 20,000 draws allow five standard errors or more: a false alarm once in 10,000 seeds.
 */
class ProfilesTest {
  private static final int DRAWS = 20_000;
  private static final double SAMPLING = 0.02;

  @Test
  void rowsOfCertainClustersAreTheirBetaPosteriors() {
    String sticky = "a".repeat(30) + "b".repeat(30);
    String restless = "ab".repeat(30);
    Panel panel = Panels.ofWords(3, restless, sticky, sticky, restless, sticky);
    Summary summary = Summaries.of(panel, Collections.nCopies(DRAWS, Partition.of(0, 1, 1, 0, 1)));
    assertThat(summary.assignments()).containsExactly(2, 1, 1, 2, 1);
    assertThat(summary.confidences()).containsOnly(1f);

    Cluster cluster = summary.cluster(1);
    BetaDistribution leaving = new BetaDistribution(3 + 1, 87 + 2);
    Estimate estimate = cluster.transitions().at(0, 1);
    double error = Math.sqrt(leaving.getNumericalVariance() / DRAWS);
    assertThat(estimate.mean()).isCloseTo(leaving.getNumericalMean(), within(5 * error));
    assertThat(estimate.error()).isCloseTo(error, within(0.05 * error));
    assertThat(leaving.cumulativeProbability(estimate.low())).isCloseTo(0.025, within(0.006));
    assertThat(leaving.cumulativeProbability(estimate.high())).isCloseTo(0.975, within(0.006));
    assertThat(cluster.rowCounts()).containsExactly(90, 87, 0);
    assertThat(cluster.rowConcentration()).containsExactly(93.0, 90.0, 3.0);
    assertThat(cluster.priorOnly()).containsExactly(false, false, true);
    assertThat(cluster.expectedStay().get(0)).isCloseTo(93 / 5.0, within(0.5));
    assertThat(cluster.coClustering()).containsExactly(1.0, 0.0);
  }

  @Test
  void coClusteringAndForecastsAgreeWithTheExactPosterior() {
    Panel panel = Panels.ofWords(2, "aaaaaaab", "aaabbbbb..", "abababab", "babababa", "abba", "..");
    Map<Partition, Double> exact = Definitions.posterior(panel, Summaries.MODEL);
    Summary summary = Summaries.exact(panel, Summaries.MODEL, DRAWS).summary();
    for (int i : IntStream.range(0, 6).toArray()) {
      assertThat(summary.clusterCountProbabilities().get(i))
          .isCloseTo(Definitions.mass(exact, p -> p.clusterCount() == i + 1), within(SAMPLING));
      for (int j : IntStream.range(0, 6).toArray()) {
        assertThat((double) summary.coClustering().get(i).get(j))
            .isCloseTo(Definitions.mass(exact, p -> p.label(i) == p.label(j)), within(SAMPLING));
      }
    }
    int[] last = {1, 1, 1, 0, 0};
    for (int series : IntStream.range(0, 5).toArray()) {
      int row = 2 * last[series];
      ToDoubleFunction<Partition> toFirstState =
          partition -> {
            int[] counts = partition.clusterCounts(panel)[partition.label(series)];
            return (counts[row] + 1.0) / (counts[row] + counts[row + 1] + 2);
          };
      Forecast forecast = summary.forecasts().get(series);
      assertThat(forecast.from()).isEqualTo(last[series]);
      assertThat((double) forecast.probabilities().get(0))
          .isCloseTo(Definitions.mean(exact, toFirstState), within(SAMPLING));
    }
    assertThat(summary.forecasts().get(5)).isNull();
  }

  @Test
  void coClusteringOfClustersAveragesThatOfTheirSeries() {
    Summary summary =
        Summaries.exact(Panels.sticky(12, 3, 30, 3, 1), Summaries.MODEL, 500).summary();
    assertThat(summary.clusters().size()).isGreaterThan(1);
    for (Cluster first : summary.clusters()) {
      for (Cluster second : summary.clusters()) {
        double mean =
            IntStream.range(0, 144)
                .filter(pair -> pair / 12 != pair % 12)
                .filter(pair -> summary.assignments().get(pair / 12) == first.id())
                .filter(pair -> summary.assignments().get(pair % 12) == second.id())
                .mapToDouble(pair -> summary.coClustering().get(pair / 12).get(pair % 12))
                .average()
                .orElse(1);
        assertThat(first.coClustering().get(second.id() - 1)).isCloseTo(mean, within(1e-6));
      }
    }
  }

  @Test
  void membershipsSurviveLabelSwitching() {
    List<Partition> draws = new ArrayList<>();
    draws.addAll(Collections.nCopies(7, Partition.of(0, 0, 0, 0, 1, 1, 1)));
    draws.addAll(Collections.nCopies(2, Partition.of(0, 1, 1, 1, 0, 0, 0)));
    draws.add(Partition.of(0, 1, 1, 1, 2, 2, 2));
    Summary summary = Summaries.of(Summaries.distinct(7), draws);
    assertThat(summary.assignments()).containsExactly(1, 1, 1, 1, 2, 2, 2);
    assertThat(summary.confidences()).containsExactly(0.7f, 1f, 1f, 1f, 1f, 1f, 1f);
    assertThat(summary.memberships().get(0))
        .containsExactly(new Membership(1, 0.7f), new Membership(2, 0.2f));
  }

  @Test
  void tiedMatchingsFavourNoSeries() {
    List<Partition> draws = new ArrayList<>(Collections.nCopies(DRAWS * 3 / 5, Partition.of(0, 0)));
    draws.addAll(Collections.nCopies(DRAWS * 2 / 5, Partition.of(0, 1)));
    assertThat(Summaries.of(Summaries.distinct(2), draws).confidences())
        .allSatisfy(confidence -> assertThat(confidence).isCloseTo(0.8f, within(0.02f)));
  }

  @Test
  void componentsArePooledByTheirTransitionsAndSharedByTheirSeries() {
    Panel panel = Panels.ofWords(2, "aaaa", "aa", "bb", "bb", "bb");
    double[] gamma = {1, 1, 1, 1};
    double[] staying = {1, 0, 0, 1};
    double[] leaving = {0, 1, 1, 0};
    Draw usual =
        new Draw(
            Partition.of(0, 0, 1, 1, 1),
            new int[] {4, 6},
            new double[][] {staying, staying},
            gamma);
    Draw split =
        new Draw(
            Partition.of(0, 1, 2, 2, 2),
            new int[] {1, 1, 8},
            new double[][] {staying, leaving, staying},
            gamma);
    Draw merged =
        new Draw(Partition.of(0, 0, 0, 0, 0), new int[] {10}, new double[][] {leaving}, gamma);
    Cluster pair =
        summarize(panel, Sample.perfect("", List.of(usual, usual, split, merged), null)).cluster(2);
    assertThat(pair.weight().mean()).isCloseTo((0.4 + 0.4 + 0.2 + 0.4) / 4, within(1e-12));
    assertThat(pair.share().mean()).isCloseTo(0.4, within(1e-12));
    assertThat(pair.transitions().at(0, 0).mean()).isCloseTo((1 + 1 + 0.75 + 0) / 4, within(1e-9));
  }

  @Test
  void theShareOfSeriesIsThatOfTheDrawsWhateverTheWeight() {
    List<Partition> draws = Summaries.around(Partition.of(200, s -> s < 160 ? 0 : 1), 0.1, 401, 1);
    Summary summary = Summaries.of(Summaries.distinct(200), draws);
    double[] smaller =
        draws.stream()
            .mapToDouble(p -> IntStream.of(p.sizes()).min().orElseThrow() / 200.0)
            .sorted()
            .toArray();

    Estimate share = summary.cluster(2).share();
    assertThat(summary.cluster(2).size()).isEqualTo(40);
    assertThat(share.mean()).isCloseTo(StatUtils.mean(smaller), within(1e-12)).isGreaterThan(0.22);
    assertThat(share.low()).isCloseTo(smaller[10], within(1e-12));
    assertThat(share.high()).isCloseTo(smaller[390], within(1e-12));
    assertThat(share.mean() + summary.cluster(1).share().mean()).isCloseTo(1, within(1e-12));
  }

  @Test
  void theIntervalOfAWeightHoldsItsMean() {
    double[][] matrices = {{1, 0, 0, 1}, {1, 0, 0, 1}};
    IntFunction<Draw> draw =
        slots ->
            new Draw(
                Partition.of(0, 0, 1),
                new int[] {slots, 10 - slots},
                matrices,
                new double[] {1, 1, 1, 1});
    List<Draw> draws = IntStream.range(0, 100).mapToObj(at -> draw.apply(at < 2 ? 6 : 7)).toList();

    Estimate weight =
        summarize(Summaries.distinct(3), Sample.perfect("", draws, null)).cluster(1).weight();
    assertThat(weight.mean()).isCloseTo(0.698, within(1e-12)).isEqualTo(weight.low());
    assertThat(weight.high()).isEqualTo(0.7);
  }

  @Test
  void timeIsWhatWasObservedAndNotTheLongRun() {
    Panel panel =
        Panel.builder(List.of("single", "married", "divorced"))
            .addValues("a", 0, 0, 0, 1, 1, 1)
            .addValues("b", 0, Panel.MISSING, 1, 1, 2, 2)
            .addCounts("c", new int[][] {{3, 1, 0}, {0, 5, 0}, {0, 0, 0}})
            .build();
    Summary summary = Summaries.of(panel, List.of(Partition.of(0, 0, 0)));
    Summary inFormatOne =
        SummaryMapping.fromRecord(SummaryMapping.toRecord(summary, "p", "", null));

    assertThat(summary.cluster(1).stateCounts()).containsExactly(8L, 10L, 2L);
    assertThat(summary.timeShares(1)).containsExactly(0.4, 0.5, 0.1);
    // Only the value before the gap is lost.
    assertThat(inFormatOne.timeShares(1)).containsExactly(7 / 19.0, 10 / 19.0, 2 / 19.0);
  }

  @Test
  void typicalMembersAreTheMostLikeTheWhole() {
    Panel panel = Panels.ofWords(2, "aaaaaaaaa", "a", "aabbaabba", "bbbbbbbbb", "aaabbbaab");
    Summary summary = Summaries.of(panel, List.of(Partition.of(0, 0, 0, 0, 0)));
    assertThat(summary.cluster(1).typicalMembers()).containsExactly("s5", "s3", "s1", "s4", "s2");
  }

  @Test
  void errorsOfChainsAllowForAutocorrelation() {
    Panel panel = Panels.sticky(8, 2, 12, 2, 1);
    Result independent = Summaries.exact(panel, Summaries.MODEL, 1000);
    List<Draw> stuttering =
        independent.draws().stream()
            .flatMap(draw -> Collections.nCopies(10, draw).stream())
            .toList();
    Summary once = independent.summary();
    Summary tenfold = summarize(panel, new Sample(Guarantee.COALESCED, "", stuttering, null, null));
    // Repeating draws adds nothing, where the formula for independent draws would give 0.32.
    assertThat(tenfold.clusterCountErrors().get(1) / once.clusterCountErrors().get(1))
        .isBetween(0.7, 1.4);
    assertThat(
            tenfold.cluster(1).transitions().at(0, 0).error()
                / once.cluster(1).transitions().at(0, 0).error())
        .isBetween(0.7, 1.4);

    assertThat(once.effectiveDraws()).isEqualTo(1000);
  }

  private static Summary summarize(Panel panel, Sample sample) {
    try (Execution execution = Execution.quiet(1)) {
      return Summaries.of(panel, Summaries.MODEL, sample, SummaryOptions.DEFAULT, execution);
    }
  }
}
