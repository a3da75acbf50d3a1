package io.panelmix.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Settings;
import io.panelmix.model.GammaPrior;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** One panel as people store it, and files that must be refused. */
class SampleInputsTest {
  private static final Path INPUTS = Path.of("src/test/resources/inputs");

  static List<Path> spellings() throws IOException {
    try (Stream<Path> same = Files.list(INPUTS.resolve("same"))) {
      return Stream.concat(Stream.of(INPUTS.resolve("clean.csv")), same.sorted()).toList();
    }
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingHasTheCleanEvidence(Path file) {
    Settings settings = Settings.builder().gamma(GammaPrior.fixed(1)).draws(1).threads(1).build();
    Panel panel = PanelFiles.read(file);

    assertThat(panel.seriesIds()).containsExactly("p01", "p02", "p03", "p04", "p05", "p06");
    assertThat(PanelMix.analyze(panel, settings).summary().evidence().log())
        .isCloseTo(-45.7836011, within(1e-7));
  }

  /** The evidence of one cluster also shows a wrong order, which the counts of rows do not. */
  @ParameterizedTest
  @CsvFileSource(resources = "/inputs/logs/expected.tsv", delimiter = '\t', numLinesToSkip = 1)
  void everyLogHasItsEvidence(
      String file, String flags, int series, int transitions, double evidence) {
    ReadOptions options =
        Tables.options(flags == null ? "" : flags).apply(ReadOptions.builder()).build();
    Panel panel = PanelFiles.read(INPUTS.resolve("logs").resolve(file), options).panel();
    Settings settings =
        Settings.builder().gamma(GammaPrior.fixed(1)).maxClusters(1).draws(1).threads(1).build();

    assertThat(panel.seriesCount()).isEqualTo(series);
    assertThat(panel.transitionCount()).isEqualTo(transitions);
    assertThat(PanelMix.analyze(panel, settings).summary().evidence().log())
        .isCloseTo(evidence, within(1e-5));
  }

  @Test
  void covariatesAreLeftOutWithANote() {
    Reading reading =
        PanelFiles.read(
            INPUTS.resolve("same/covariates-beside-states.csv"), ReadOptions.defaults());

    assertThat(reading.panel().digest())
        .isEqualTo(PanelFiles.read(INPUTS.resolve("clean.csv")).digest());
    assertThat(reading.notes()).containsExactly("columns not used: 'sex', 'weight'.");
  }

  @ParameterizedTest
  @CsvSource({
    "negative-count.csv, line 3, is negative, --count-column",
    "no-transitions.csv, line 1, no transitions, --layout",
    "same-id-twice.csv, line 4, appears twice, --id-column",
    "two-states-at-one-time.csv, line 4, two states at one time, --time-step row",
    "uneven-waves.csv, line 5, unevenly spaced, --time-step wave"
  })
  void refusalsNameTheLineTheCauseAndAFlag(String file, String line, String cause, String flag) {
    assertThatThrownBy(() -> PanelFiles.read(INPUTS.resolve("refuse").resolve(file)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(line + ":", cause, flag);
  }
}
