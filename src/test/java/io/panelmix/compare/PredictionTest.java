package io.panelmix.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.Settings;
import io.panelmix.math.Seed;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Evidence;
import io.panelmix.sampler.SamplingListener;
import io.panelmix.scoring.Models;
import io.panelmix.support.Panels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PredictionTest {
  private static final double[] NOTHING = {0, 0, 0, 0};
  private static final Prediction BASE = new Prediction(new Evidence(-100, 3), NOTHING);

  @Test
  void theEvidenceMustLeadByMoreThanItsError() {
    assertThat(new Prediction(new Evidence(-86, 4), NOTHING).beats(BASE)).isTrue();
    assertThat(new Prediction(new Evidence(-88, 4), NOTHING).beats(BASE)).isFalse();
  }

  @Test
  void heldOutSeriesCanOverruleItAndDecideWithoutIt() {
    assertThat(new Prediction(new Evidence(-86, 4), new double[] {-1, -2, -1, -2}).beats(BASE))
        .isFalse();
    assertThat(new Prediction(new Evidence(-101, 0), new double[] {3, 4, 3, 4}).beats(BASE))
        .isTrue();
    assertThat(new Prediction(new Evidence(-110, 0), new double[] {3, 4, 3, 4}).beats(BASE))
        .isFalse();
    assertThat(new Prediction(null, new double[] {1, 2, 1, 2}).beats(BASE)).isTrue();
    assertThat(new Prediction(null, new double[] {5, -2, 1, -2}).beats(BASE)).isFalse();
  }

  /** With one cluster the first states are shared anyway, so modelling them can gain nothing. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sharedFirstStatesCancelThoseOfOneCluster(boolean fixed) {
    Panel panel = Panels.sticky(30, 3, 6, 2, 1).withChannel("other", Panels.sticky(30, 2, 4, 2, 2));
    Model model = new Model(1, 1, fixed ? GammaPrior.fixed(0.5) : GammaPrior.hierarchical(2, 2));
    Split split = Split.of(panel, 100, new Seed(1));
    Prediction without = Prediction.of(split, Models.run(split.fitted(), model, 200));
    Prediction with =
        Prediction.of(split, Models.run(split.fitted(), model.withFirstState(true), 200));

    Prediction gain =
        SharedFirstStates.of(
                split, Settings.builder().model(model).threads(1).build(), SamplingListener.NONE)
            .stream()
            .reduce(with, Prediction::minus)
            .minus(without);

    assertThat(split.heldOut()).isEqualTo(6);
    assertThat(gain.evidence().orElseThrow().log()).isCloseTo(0, within(fixed ? 1e-9 : 0.02));
    assertThat(gain.heldOut().orElseThrow().log()).isCloseTo(0, within(fixed ? 1e-9 : 0.02));
  }
}
