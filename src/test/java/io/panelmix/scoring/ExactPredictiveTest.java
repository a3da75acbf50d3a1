package io.panelmix.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.Result;
import io.panelmix.model.CellValues;
import io.panelmix.model.Draw;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.panel.Covariate;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Guarantee;
import io.panelmix.summary.Summary;
import io.panelmix.support.Panels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scores against the exact engine's evidence, with and without the series. */
class ExactPredictiveTest {
  private static final int DRAWS = 3000;

  /** Four or more standard errors of that many draws. */
  private static final double LOG_TOLERANCE = 0.08;

  private static final String[] WORDS = {"aaaabaaa", "aaaaaa.aab", "ababab", "babaabab", "bbbbabb"};
  private static final Model FIXED = new Model(4, 1, GammaPrior.fixed(0.7));
  private static final Model HIERARCHICAL = FIXED.withGamma(GammaPrior.hierarchical(2, 2));
  private static final CellValues MATRIX =
      CellValues.of(new double[][] {{3, 1, 2}, {1, 2, 4}, {1, 5, 2}});

  static Stream<Model> models() {
    return Stream.of(
        FIXED,
        FIXED.withMaxClusters(2),
        HIERARCHICAL,
        FIXED.withFreeWeights(true).withAlpha(2),
        FIXED.withFirstState(true),
        FIXED.withOrder(3),
        FIXED.withPeriods(List.of(4, 11)),
        FIXED.withGamma(new GammaPrior.Fixed(MATRIX)).withOrder(2),
        FIXED.withGamma(GammaPrior.hierarchical(MATRIX, CellValues.of(2))).withOrder(2),
        HIERARCHICAL.withFreeWeights(true).withFirstState(true).withOrder(2));
  }

  /**
   * The run never sees the state c, or a position past 10, so these series meet contexts that it
   * did not.
   */
  @ParameterizedTest
  @MethodSource("models")
  void thePredictiveAndTheForecastAreRatiosOfEvidences(Model model) {
    Scorer scorer = new Scorer(Models.fitted(Panels.ofWords(3, WORDS), model, DRAWS));
    double without = logEvidence(Panels.ofWords(3, WORDS), model);

    for (String word : List.of("aab", ".ab.accaccac")) {
      Score score = scorer.score(Models.codes(word));
      double with = logEvidence(with(word), model);

      assertThat(score.logPredictive()).as(word).isCloseTo(with - without, within(LOG_TOLERANCE));
      assertThat((double) score.forecast().orElseThrow().probabilities().get(0))
          .as(word)
          .isCloseTo(Math.exp(logEvidence(with(word + "a"), model) - with), within(0.02));
      assertThat(DoubleStream.of(score.memberships()).sum() + score.newCluster())
          .isCloseTo(1, within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theChanceOfANewClusterIsThatOfBeingAloneInTheLargerPanel(boolean freeWeights) {
    Model model = FIXED.withFreeWeights(freeWeights);
    Score score =
        new Scorer(Models.fitted(Panels.ofWords(3, WORDS), model, DRAWS))
            .score(Models.codes("abcabb"));

    double alone =
        Models.run(with("abcabb"), model, 10_000).draws().stream()
            .map(Draw::partition)
            .mapToInt(partition -> partition.sizes()[partition.label(WORDS.length)] == 1 ? 1 : 0)
            .average()
            .orElseThrow();

    assertThat(alone).isGreaterThan(0.05);
    assertThat(score.newCluster()).isCloseTo(alone, within(0.02));
  }

  @Test
  void membershipsAreThoseOfTheLargerPanel() {
    String sticky = "a".repeat(20) + "b".repeat(20);
    String[] words = {"ab".repeat(20), sticky, sticky, sticky, "ba".repeat(20), "aab"};
    Model model = FIXED.withMaxClusters(2);
    Panel panel = Panels.ofWords(2, Arrays.copyOf(words, 5));
    Result run = Models.run(panel, model, 100);

    Score score = new Scorer(Models.saved(panel, run)).score(Models.codes("aab"));

    double withFirst =
        Models.run(Panels.ofWords(2, words), model, 10_000).summary().coClustering().get(0).get(5);
    assertThat(withFirst).isBetween(0.1, 0.9);
    assertThat(score.memberships()[run.summary().assignments().get(0) - 1])
        .isCloseTo(withFirst, within(0.02));
  }

  @Test
  void channelsAndCovariatesCount() {
    Model model = FIXED.withFirstState(true).withOrder(2).withClusterOn(List.of("sex"));
    String[] channel = {"aaab", "aaaa", "abab", "baba", "aa.a", "bbba"};
    int[] sex = {0, 0, 1, 1, Panel.MISSING, 1};
    Panel all =
        with("abab")
            .withChannel("other", Panels.ofWords(2, channel))
            .withCovariate(Covariate.ofLevels("sex", List.of("f", "m"), sex));
    Panel seen =
        Panels.ofWords(3, WORDS)
            .withChannel("other", Panels.ofWords(2, Arrays.copyOf(channel, 5)))
            .withCovariate(Covariate.ofLevels("sex", List.of("f", "m"), Arrays.copyOf(sex, 5)));

    Score last = new Scorer(Models.fitted(seen, model, DRAWS)).score(all).toList().get(5);

    assertThat(last.logPredictive())
        .isCloseTo(logEvidence(all, model) - logEvidence(seen, model), within(LOG_TOLERANCE));
  }

  private static Panel with(String word) {
    return Panels.ofWords(
        3, Stream.concat(Stream.of(WORDS), Stream.of(word)).toArray(String[]::new));
  }

  private static double logEvidence(Panel panel, Model model) {
    Summary summary = Models.run(panel, model, 1).summary();
    assertThat(summary.guarantee()).isEqualTo(Guarantee.PERFECT);
    assertThat(summary.evidence().standardError()).isLessThan(0.02);
    return summary.evidence().log();
  }
}
