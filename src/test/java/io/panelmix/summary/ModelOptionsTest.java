package io.panelmix.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.panel.Panel;
import io.panelmix.support.Panels;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.junit.jupiter.api.Test;

/** Summaries under the options of the model, against the laws that a known partition gives. */
class ModelOptionsTest {
  private static final Model ONE_CLUSTER = Summaries.MODEL.withMaxClusters(1);

  @Test
  void aFreeWeightHasItsBetaIntervalAndNoWarningAboutSlots() {
    Panel panel = Summaries.distinct(1000);
    List<Partition> partitions =
        Collections.nCopies(4000, Partition.of(1000, series -> series < 980 ? 0 : 1));
    Summary free =
        Summaries.of(
            panel, Summaries.MODEL.withFreeWeights(true), partitions, SummaryOptions.DEFAULT);
    BetaDistribution law = new BetaDistribution(20.1, 980.9);
    Estimate weight = free.cluster(2).weight();
    assertThat(weight.mean()).isCloseTo(law.getNumericalMean(), within(3e-4));
    assertThat(weight.low()).isCloseTo(law.inverseCumulativeProbability(0.025), within(1e-3));
    assertThat(weight.high()).isCloseTo(law.inverseCumulativeProbability(0.975), within(1e-3));
    assertThat(free.warnings())
        .extracting(Warning::kind)
        .doesNotContain(Warning.Kind.COARSE_WEIGHTS);
    assertThat(Summaries.of(panel, partitions.subList(0, 10)).warnings())
        .extracting(Warning::kind)
        .contains(Warning.Kind.COARSE_WEIGHTS);
  }

  @Test
  void aForecastTakesTheLastValuesAndTheNextPeriod() {
    Panel panel = Panels.ofWords(2, "aabaabaabaa", "ba", "aab.a");
    Summary second = Summaries.exact(panel, ONE_CLUSTER.withOrder(2), 4000).summary();
    // After aa came b four times; after ba, a three times; after a lone a, a twice.
    assertThat(second.forecasts()).extracting(Forecast::from).containsExactly(0, 0, 0);
    assertForecast(second, 0, 1 / 6.0);
    assertForecast(second, 1, 4 / 5.0);
    assertForecast(second, 2, 3 / 4.0);
    // No series has reached the period in which the first one goes on.
    Summary periods = Summaries.exact(panel, ONE_CLUSTER.withPeriods(List.of(12)), 4000).summary();
    assertForecast(periods, 0, 0.5);
    assertForecast(periods, 1, 6 / 11.0);
  }

  @Test
  void theMatrixIsTheMeanOfTheRowsByTheirCounts() {
    Summary summary =
        Summaries.exact(
                Panels.ofWords(2, "aaaab", "aaabb"),
                ONE_CLUSTER.withPeriods(List.of(4)).withFirstState(true),
                4000)
            .summary();
    Cluster cluster = summary.cluster(1);
    assertThat(summary.rows())
        .extracting(row -> row.periodStart() + String.join("", row.history()))
        .containsExactly("1a", "4a", "4b", "1");
    assertThat(cluster.rows()).extracting(RowEstimate::count).containsExactly(4, 3, 1, 2);
    double[] firsts = {5 / 6.0, 2 / 5.0, 1 / 3.0, 3 / 4.0};
    IntStream.range(0, 4)
        .forEach(
            row ->
                assertThat(cluster.rows().get(row).at(0).mean())
                    .isCloseTo(firsts[row], within(0.02)));
    assertThat(cluster.rowCounts()).containsExactly(7, 1);
    assertThat(cluster.transitions().at(0, 0).mean())
        .isCloseTo(
            (4 * cluster.rows().get(0).at(0).mean() + 3 * cluster.rows().get(1).at(0).mean()) / 7,
            within(1e-12));
  }

  @Test
  void aRefreshUnderNewOptionsKeepsTheIdsAndTheRows() {
    Model model = Summaries.MODEL.withFirstState(true).withFreeWeights(true);
    Panel panel = Panels.ofWords(2, "aa", "aa", "aaa", "bbb", "bb", "bb");
    Summary before = Summaries.of(panel, List.of(Partition.of(0, 0, 0, 0, 1, 1)));
    Summary now =
        Summaries.of(panel, model, List.of(Partition.of(0, 0, 1, 1, 1, 1)), SummaryOptions.DEFAULT);
    Summary linked = Continuity.link(Lineage.of("before", before), now);
    assertThat(now.assignments()).containsExactly(2, 2, 1, 1, 1, 1);
    assertThat(linked.assignments()).containsExactly(1, 1, 2, 2, 2, 2);
    assertThat(linked.rows()).isEqualTo(now.rows()).hasSize(3);
    assertThat(linked.cluster(1).rows()).isEqualTo(now.cluster(2).rows());
  }

  private static void assertForecast(Summary summary, int series, double ofFirstState) {
    assertThat((double) summary.forecasts().get(series).probabilities().get(0))
        .isCloseTo(ofFirstState, within(0.02));
  }
}
