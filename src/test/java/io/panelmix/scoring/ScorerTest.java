package io.panelmix.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.Result;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.panel.Covariate;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Guarantee;
import io.panelmix.summary.Renumbering;
import io.panelmix.summary.Summary;
import io.panelmix.support.Panels;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScorerTest {
  private static final Model MODEL = new Model(6, 1, GammaPrior.fixed(1));
  private static final Panel PANEL = Panels.sticky(40, 3, 40, 2, 1);
  private static final Result RUN = Models.planted(PANEL, MODEL, 2, 50);
  private static final Scorer SCORER = new Scorer(Models.saved(PANEL, RUN));

  @Test
  void clustersGoByTheIdsOfTheLinkedSummary() {
    Summary linked = new Renumbering(id -> id == 1 ? 9 : 4).apply(RUN.summary(), 10, null);
    Scorer scorer = new Scorer(SavedModel.of(PANEL, linked, RUN.draws()));

    assertThat(scorer.model().clusterIds()).containsExactly(4, 9);
    assertThat(scorer.score(Models.codes("a".repeat(20) + "b".repeat(20))).cluster())
        .isEqualTo(linked.assignments().get(1));
    assertThat(scorer.score(Models.codes("abcacb".repeat(2))).cluster())
        .isEqualTo(linked.assignments().get(0));
    assertThat(scorer.model().guarantee()).isEqualTo(Guarantee.UNCONVERGED);
  }

  @Test
  void aSeriesThatIsSurelyNewStillHasANearestCluster() {
    Score stuck = SCORER.score(new int[5000]);

    assertThat(stuck.newCluster()).isCloseTo(1, within(1e-9));
    assertThat(stuck.cluster()).isEqualTo(RUN.summary().assignments().get(1));
  }

  @Test
  void aSeriesWithoutValuesHasTheClustersWeights() {
    Score empty = SCORER.score();

    assertThat(empty.memberships()[0]).isCloseTo(0.5, within(0.01));
    assertThat(empty.logPredictive()).isCloseTo(0, within(1e-9));
    assertThat(empty.surprise()).isZero();
    assertThat(empty.forecast()).isEmpty();
  }

  @Test
  void anUnknownStateIsAGapThatIsCountedAndEndsTheForecast() {
    Score unknown = SCORER.score(Models.codes("aab?cc?"));
    Score gaps = SCORER.score(Models.codes("aab.cc."));

    assertThat(SCORER.code("z")).isEqualTo(Scorer.UNKNOWN);
    assertThat(unknown.memberships()).isEqualTo(gaps.memberships());
    assertThat(unknown.unknownValues()).isEqualTo(2);
    assertThat(unknown.transitions()).isEqualTo(3);
    assertThat(unknown.forecast()).isEmpty();
    assertThat(gaps.forecast().orElseThrow().from()).isEqualTo(2);
    assertThatThrownBy(() -> SCORER.score(0, 3)).hasMessageContaining("states run from 0 to 2");
  }

  @Test
  void aPanelsStatesAreMatchedByNameAsValuesOrCounts() {
    Panel other =
        Panel.builder(List.of("z", "c", "a"))
            .addSeries("x", List.of("a", "a", "c", "c", "z"))
            .build();
    Score expected = SCORER.score(Models.codes("aacc?"));

    for (Panel panel : List.of(other, Panels.slice(other, 0, 1))) {
      Score score = SCORER.score(panel).toList().get(0);
      assertThat(score.memberships()).isEqualTo(expected.memberships());
      assertThat(score.surprise()).isEqualTo(expected.surprise());
      assertThat(score.unknownValues()).isEqualTo(1);
    }
  }

  @Test
  void countsAreRefusedIfTheModelNeedsValues() {
    Scorer scorer =
        new Scorer(Models.saved(PANEL, Models.planted(PANEL, MODEL.withOrder(2), 2, 2)));

    assertThatThrownBy(() -> scorer.score(Panels.slice(PANEL, 0, 1)))
        .hasMessageContaining("is given as counts");
  }

  @Test
  void numbersAreCutWhereTheRunCutThem() {
    Panel aged =
        PANEL.withCovariate(
            Covariate.ofNumbers(
                "age", IntStream.range(0, 40).mapToDouble(at -> at % 2 * 50 + at).toArray()));
    Scorer scorer =
        new Scorer(
            Models.saved(aged, Models.planted(aged, MODEL.withClusterOn(List.of("age")), 2, 2)));
    Panel same = Panels.ofWords(3, "ab", "ab", "ab", "ab", "ab");
    assertThat(aged.covariates().get(0).levels().get(0)).isEqualTo("up to 14");

    List<Double> numbers =
        logPredictives(
            scorer, same.withCovariate(Covariate.ofNumbers("age", -5, 14, 14.5, 1000, Double.NaN)));
    List<Double> names =
        logPredictives(
            scorer,
            same.withCovariate(
                Covariate.ofLevels(
                    "age", List.of("up to 14", "3", "over 14 to 30", "89", "old"), 0, 1, 2, 3, 4)));

    assertThat(numbers).isEqualTo(names);
    assertThat(numbers.get(0)).isEqualTo(numbers.get(1)).isNotEqualTo(numbers.get(3));
    assertThat(numbers.get(4)).isEqualTo(scorer.score(0, 1).logPredictive());
  }

  @Test
  void aSummaryOfAnotherPanelIsRefused() {
    assertThatThrownBy(() -> Models.saved(Panels.sticky(40, 3, 40, 2, 2), RUN))
        .hasMessage("the summary is not of this panel");
  }

  private static List<Double> logPredictives(Scorer scorer, Panel panel) {
    return scorer.score(panel).map(Score::logPredictive).toList();
  }
}
