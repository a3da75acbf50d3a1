package io.panelmix.summary;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.panel.Covariate;
import io.panelmix.panel.Panel;
import io.panelmix.support.Panels;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** With a sure partition and γ = 1, a row's mean is (count + 1) / (row's count + outcomes). */
class DescriptionTest {

  @Test
  void namesTheTimeAndTheMovesThatDiffer() {
    Summary summary =
        sure(Summaries.MODEL, Panels.ofWords(2, "aaaab".repeat(2000), "abb".repeat(2000)));

    assertThat(summary.description(1))
        .isEqualTo(
            "Compared with the rest, members spend more time in 'a' (80% against 33%), and more often stay in 'a' (75% against <1%).");
    assertThat(summary.description(2))
        .isEqualTo(
            "Compared with the rest, members spend more time in 'b' (67% against 20%), and more often stay in 'b' (50% against <1%) and move from 'a' to 'b' (>99% against 25%).");
  }

  @Test
  void aDifferenceThatTheDrawsDoubtIsNotTold() {
    Summary thin = sure(Summaries.MODEL, Panels.ofWords(2, "aabb", "abab"));
    Summary uneven = sure(Summaries.MODEL, Panels.ofWords(2, "aaab", "abbb"));

    assertThat(thin.description(1))
        .isEqualTo("No state or move is clearly more common here than in the rest.");
    assertThat(uneven.description(2))
        .isEqualTo(
            "Compared with the rest, members spend more time in 'b' (75% against 25%), but no move is clearly more common.");
  }

  @Test
  void theRestIsPooledByItsTransitions() {
    Panel panel =
        Panels.ofWords(2, "ab".repeat(3000), "aaaabbbb".repeat(3000), "aabb".repeat(2000));
    Summary summary = sure(Summaries.MODEL, panel);

    // The others leave a 5,000 times in 16,000.
    assertThat(summary.description(1))
        .contains("move from 'a' to 'b' (>99% against 31%)")
        .doesNotContain("time");
  }

  @Test
  void aLoneClusterIsDescribedByItsTime() {
    assertThat(sure(Summaries.MODEL, Panels.ofWords(2, "abbb")).description(1))
        .isEqualTo("It holds every series, and they spend the most time in 'b' (75%).");
  }

  @Test
  void seriesWithoutValuesGiveNothingToCompare() {
    Summary summary = sure(Summaries.MODEL, Panels.ofWords(2, "abbb", ".."));

    assertThat(summary.timeShares(2)).containsOnly(0.0);
    assertThat(List.of(summary.description(1), summary.description(2)))
        .allMatch(sentence -> sentence.startsWith("No state or move"));
  }

  @Test
  void everyOptionOfTheModelHasItsWords() {
    Model model = Summaries.MODEL;
    String staying = "aaaabbbb".repeat(100);
    String leaving = "ab".repeat(400);
    Panel same = Panels.ofWords(2, staying, staying);
    assertThat(
            sure(
                    model.withPeriods(List.of(801)),
                    Panels.ofWords(2, staying + leaving, leaving + staying))
                .description(1))
        .contains("at steps 1 to 800 (75% against <1%)");
    assertThat(
            sure(model.withOrder(2), Panels.ofWords(2, "aabb".repeat(400), "aaababbb".repeat(200)))
                .description(1))
        .containsPattern("after '.' \\(>99% against 50%\\)");
    assertThat(
            sure(model, same.withChannel("health", Panels.ofWords(2, staying, leaving)))
                .description(2))
        .contains("move from 'a' to 'b' in the channel 'health' (>99% against 25%)");

    Panel starts =
        Panels.ofWords(
            2,
            IntStream.range(0, 36)
                .mapToObj(s -> s < 18 ? "aabba" : "bbaab")
                .toArray(String[]::new));
    List<Partition> halves = Collections.nCopies(2000, Partition.of(36, s -> s / 18));
    Covariate sex = Covariate.ofLevels("sex", List.of("f", "m"), halves.get(0).labels());
    assertThat(
            Summaries.of(starts, model.withFirstState(true), halves, SummaryOptions.DEFAULT)
                .description(1))
        .contains("more often start in 'a' (95% against 5%)");
    assertThat(
            Summaries.of(
                    starts.withCovariate(sex),
                    model.withClusterOn(List.of("sex")),
                    halves,
                    SummaryOptions.DEFAULT)
                .description(2))
        .contains("more often have 'm' as 'sex' (95% against 5%)");
  }

  /** Each series is a cluster. */
  private static Summary sure(Model model, Panel panel) {
    return Summaries.of(
        panel,
        model,
        Collections.nCopies(400, Partition.of(panel.seriesCount(), series -> series)),
        SummaryOptions.DEFAULT);
  }
}
