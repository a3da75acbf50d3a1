package io.panelmix.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.model.CellValues;
import io.panelmix.model.GammaPrior;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.OutOfReachException;
import io.panelmix.sampler.SamplingListener;
import io.panelmix.summary.Summary;
import io.panelmix.support.Panels;
import io.panelmix.support.ReferenceCase;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PanelMixTest {
  private static final Panel SMALL = Panels.sticky(6, 3, 20, 2, 1);
  private static final Panel LARGE = Panels.sticky(120, 4, 60, 2, 1);

  private final Settings.Builder settings = Settings.builder().maxClusters(3).threads(1);

  @Test
  void autoProvesWhatItCan() {
    Summary summary = PanelMix.analyze(SMALL, settings.build()).summary();

    assertThat(summary.guarantee()).isEqualTo(Guarantee.PERFECT);
    assertThat(summary.provenance().engine()).isEqualTo("exact");
    assertThat(summary.provenance().inputDigest()).isEqualTo(SMALL.digest());
    assertThat(summary.provenance().version()).matches("\\d+\\.\\d+\\.\\d+");
  }

  @Test
  void autoSaysWhyItFellBackAndThreadsChangeNothing() {
    Result result = PanelMix.analyze(LARGE, settings.build());

    assertThat(result.summary().guarantee()).isEqualTo(Guarantee.COALESCED);
    assertThat(result.summary().provenance().engineReason())
        .contains("exact engine declined", "120");
    assertThat(PanelMix.analyze(LARGE, settings.threads(3).build())).isEqualTo(result);
  }

  @Test
  void theRecordedSeedReplaysTheRun() {
    Result first = PanelMix.analyze(SMALL, settings.build());
    long seed = first.summary().provenance().seed();

    assertThat(PanelMix.analyze(SMALL, settings.seed(seed).threads(2).build())).isEqualTo(first);
    assertThat(PanelMix.analyze(SMALL, settings.seed(seed + 1).build()).draws())
        .isNotEqualTo(first.draws());
  }

  @Test
  void aRequiredGuaranteeIsMetOrRefused() {
    refused(LARGE, settings.require(Guarantee.PERFECT), "PERFECT is out of reach", "would help");
    refused(SMALL, settings.engine(EngineChoice.COUPLED), "never gives PERFECT");
    refused(
        LARGE,
        settings.require(Guarantee.COALESCED).budget(1e-6),
        "ended UNCONVERGED",
        "larger budget");
  }

  @Test
  void drawsThatCannotFitAreRefusedAtOnce() {
    refused(LARGE, settings.draws(1_000_000).memoryMegabytes(10), "fewer draws");
  }

  @Test
  void aPriorOfTheWrongSizeIsRefused() {
    settings.gamma(new GammaPrior.Fixed(CellValues.of(new double[][] {{1, 1}, {1, 1}})));

    assertThatThrownBy(() -> PanelMix.analyze(SMALL, settings.build()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("2 by 2, but the panel has 3 states");
  }

  @ParameterizedTest
  @ValueSource(strings = {"EXACT", "CFTP", "COUPLED"})
  void everyEngineStopsWhenCancelled(EngineChoice engine) {
    AtomicInteger checks = new AtomicInteger();
    settings.engine(engine).gamma(GammaPrior.fixed(1)).draws(100_000);

    assertThatThrownBy(
            () ->
                PanelMix.analyze(
                    ReferenceCase.named("tiny-fixed").panel(),
                    settings.build(),
                    SamplingListener.NONE,
                    () -> checks.incrementAndGet() > 50))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void theTimeLimitFailsTheWholeRun() {
    settings.draws(100_000).timeLimit(Duration.ofMillis(1));

    assertThatThrownBy(() -> PanelMix.analyze(LARGE, settings.build()))
        .isInstanceOf(TimeLimitException.class);
  }

  private static void refused(Panel panel, Settings.Builder settings, String... phrases) {
    assertThatThrownBy(() -> PanelMix.analyze(panel, settings.build()))
        .isInstanceOf(OutOfReachException.class)
        .hasMessageContainingAll(phrases);
  }
}
