package io.panelmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.files.PanelFiles;
import io.panelmix.panel.Panel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateCommandTest {
  @TempDir Path folder;

  @Test
  void eachSeriesFollowsTheMatrixOfItsLabel() throws IOException {
    Path file = folder.resolve("panel.csv.gz");
    Path labels = folder.resolve("labels.csv");
    Outcome.of(
            "simulate",
            "--series",
            30,
            "--length",
            5,
            "--matrix",
            "1,0;0,1",
            "--matrix",
            "0,1;1,0",
            "--out",
            file,
            "--labels-out",
            labels)
        .succeeded();

    Panel panel = PanelFiles.read(file);
    List<String> expected = new ArrayList<>(List.of("id,cluster"));
    for (int series = 0; series < 30; series++) {
      boolean alternates = panel.counts(series)[1] == 2;
      expected.add(panel.seriesIds().get(series) + (alternates ? ",2" : ",1"));
    }
    assertThat(Files.readAllLines(labels)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--alpha=3", "--clusters=2", "--weights=3,1", "--gamma=0.5"})
  void theSeedFixesAPanelDrawnFromThePrior(String flag) {
    String panel = Outcome.of("simulate", "--states", "x,y", flag, "--seed", 4).succeeded().out();

    assertThat(panel).hasLineCount(101).startsWith("id,t1,t2,");
    assertThat(Outcome.of("simulate", "--states", "x,y", flag, "--seed", 4).out()).isEqualTo(panel);
    assertThat(Outcome.of("simulate", "--states", "x,y", flag, "--seed", 5).out())
        .isNotEqualTo(panel);
  }

  @Test
  void impossibleRequestsAreRefused() {
    Outcome.of("simulate", "--matrix", "0.5,0.4;0,1").assertFailed(2, "sums to 0.9");
    Outcome.of("simulate", "--clusters", 2, "--weights", "1,1,1").assertFailed(2, "3 weights");
    Outcome.of("simulate", "--clusters", 2, "--alpha", 2).assertFailed(2, "cannot go with");
    Outcome.of("simulate", "--series", 1_000_000, "--length", 1_000_000)
        .assertFailed(2, "--length");
  }
}
