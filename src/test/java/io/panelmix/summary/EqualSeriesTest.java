package io.panelmix.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.Result;
import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.panel.Panel;
import io.panelmix.summary.SummaryOptions.Loss;
import io.panelmix.support.Panels;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EqualSeriesTest {
  /** The first three have the same counts, and the third ends in another state. */
  private static final List<String> WORDS =
      List.of("aabba", "abbaa", "bbaab", "aaaaa", "aaaaaaaaa", "ababababa", "bbbbb", "a", ".");

  @ParameterizedTest
  @CsvSource({
    "1, VARIATION_OF_INFORMATION",
    "1, BINDER",
    "10, VARIATION_OF_INFORMATION",
    "10, BINDER",
    "300, BINDER"
  })
  void equalSeriesShareTheirClusterAndProbabilities(int copies, Loss loss) {
    Panel panel = copies(copies);
    Partition centre = Partition.of(panel.seriesCount(), series -> series % WORDS.size() / 5);
    List<Partition> draws = Summaries.around(centre, 0.1, 60, 1);
    Summary summary = Summaries.of(panel, Summaries.MODEL, draws, new SummaryOptions(0.95, loss));

    assertThat(summary.clusters()).hasSize(2);
    assertThat(
            Definitions.keepsEqualSeriesTogether(
                Definitions.partition(summary.assignments()), panel))
        .isTrue();
    for (int series = 0; series < panel.seriesCount(); series++) {
      int word = series % WORDS.size();
      int first = word < 3 ? 0 : Math.min(word, 7);
      assertThat(summary.confidences().get(series)).isEqualTo(summary.confidences().get(first));
      assertThat(summary.memberships().get(series)).isEqualTo(summary.memberships().get(first));
      assertThat(summary.forecasts().get(series))
          .isEqualTo(summary.forecasts().get(word == 1 ? 0 : word));
    }
    assertThat(summary.forecasts().get(2).from()).isEqualTo(1);
    assertThat(summary.forecasts().get(8)).isNull();
  }

  @Test
  void theirFiguresAreMeansOverTheDrawsAndOverThem() {
    Panel panel = copies(1);
    Result result = Summaries.exact(panel, Summaries.MODEL, 300);
    Summary summary = result.summary();
    Map<Partition, Double> law = Definitions.shares(result.draws());
    double leavingB =
        result.draws().stream()
            .flatMapToDouble(
                draw ->
                    IntStream.range(0, 3)
                        .mapToDouble(series -> draw.probability(draw.partition().label(series), 2)))
            .average()
            .orElseThrow();
    double withSixth =
        IntStream.range(0, 3)
            .mapToDouble(series -> Definitions.mass(law, p -> p.label(series) == p.label(5)))
            .average()
            .orElseThrow();
    double withEachOther =
        IntStream.range(0, 3)
            .mapToDouble(
                series -> Definitions.mass(law, p -> p.label(series) == p.label((series + 1) % 3)))
            .average()
            .orElseThrow();

    assertThat((double) summary.forecasts().get(2).probabilities().get(0))
        .isCloseTo(leavingB, within(1e-6));
    for (int series = 0; series < 3; series++) {
      List<Float> together = summary.coClustering().get(series);
      assertThat(together.get(series)).isEqualTo(1);
      assertThat((double) together.get((series + 1) % 3)).isCloseTo(withEachOther, within(1e-6));
      assertThat((double) together.get(5)).isCloseTo(withSixth, within(1e-6));
      assertThat(summary.coClustering().get(5).get(series)).isEqualTo(together.get(5));
    }
  }

  @Test
  void aGroupThatTheDrawsDivideGoesWhereMostOfItIs() {
    Panel panel =
        Panels.ofWords(2, "aaa", "aaaa", "aaaaa", "bbb", "bbbb", "bbbbb", "ab", "ab", "ab", "ab");
    Summary summary = Summaries.of(panel, List.of(Partition.of(0, 0, 0, 1, 1, 1, 0, 0, 0, 1)));

    assertThat(summary.assignments()).containsExactly(1, 1, 1, 2, 2, 2, 1, 1, 1, 1);
    assertThat(summary.memberships().subList(6, 10))
        .containsOnly(List.of(new Membership(1, 0.75f), new Membership(2, 0.25f)));
    assertThat(summary.cluster(1).typicalMembers()).doesNotContain("s8", "s9", "s10");
  }

  @Test
  void whatTheModelSeesDecidesWhichSeriesAreEqual() {
    Panel panel = Panels.ofWords(2, "aabba", "bbaab");
    List<Partition> apart = List.of(Partition.of(0, 1));
    Model withStarts = Summaries.MODEL.withFirstState(true);

    assertThat(Summaries.of(panel, apart).assignments()).containsExactly(1, 1);
    assertThat(Summaries.of(panel, withStarts, apart, SummaryOptions.DEFAULT).assignments())
        .containsExactly(1, 2);
  }

  private static Panel copies(int copies) {
    return Panels.ofWords(
        2,
        Collections.nCopies(copies, WORDS).stream().flatMap(List::stream).toArray(String[]::new));
  }
}
