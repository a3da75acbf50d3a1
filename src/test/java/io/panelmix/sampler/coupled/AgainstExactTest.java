package io.panelmix.sampler.coupled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.model.Draw;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.Sample;
import io.panelmix.sampler.exact.ExactEngine;
import io.panelmix.support.Panels;
import io.panelmix.support.Runs;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Panels of 16 to 20 series against the exact engine. With 20,000 draws from each, and an effective
 * size of 15,000, 0.03 is 5.5 standard errors: under one false alarm in 10,000 for each panel.
 */
@Tag("long")
class AgainstExactTest {
  private static final int DRAWS = 20_000;

  @ParameterizedTest
  @CsvSource({"18, 4, 40, 5, 0.5", "20, 3, 25, 10, 1"})
  void agreesOnEveryPairAndClusterCount(
      int series, int states, int length, int slots, double gamma) {
    compare(
        Panels.sticky(series, states, length, 3, series),
        new Model(slots, 1, GammaPrior.fixed(gamma)));
  }

  @Test
  void agreesUnderTheDefaultPrior() {
    compare(Panels.sticky(16, 2, 7, 3, 1), Model.defaults());
  }

  private static void compare(Panel panel, Model model) {
    int series = panel.seriesCount();
    Sample exact = Runs.sample(new ExactEngine(), Fixtures.job(panel, model, DRAWS, 1), 2);
    Sample coupled = Runs.sample(new CoupledEngine(), Fixtures.job(panel, model, DRAWS, 0.1), 2);

    assertThat(coupled.guarantee()).isEqualTo(Guarantee.COALESCED);
    assertThat(shares(coupled.draws(), series))
        .containsExactly(shares(exact.draws(), series), within(0.03));
    double error = Math.hypot(coupled.evidence().standardError(), exact.evidence().standardError());
    assertThat(coupled.evidence().log()).isCloseTo(exact.evidence().log(), within(5 * error));
  }

  /** The share of draws with each pair together, below the diagonal, and with each count, on it. */
  private static double[] shares(List<Draw> draws, int series) {
    double[] shares = new double[series * series];
    for (Draw draw : draws) {
      int[] labels = draw.partition().labels();
      shares[(draw.partition().clusterCount() - 1) * (series + 1)] += 1.0 / DRAWS;
      for (int i = 0; i < series; i++) {
        for (int j = 0; j < i; j++) {
          shares[i * series + j] += labels[i] == labels[j] ? 1.0 / DRAWS : 0;
        }
      }
    }
    return shares;
  }
}
