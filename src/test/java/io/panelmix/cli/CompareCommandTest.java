package io.panelmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.cli.console.ShellWords;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
  @TempDir Path folder;

  @Test
  void itRecommendsTheOptionThatMadeThePanelInACommandThatRuns() {
    Path panel = simulate("it's a panel.csv", "--order", 2);

    Outcome outcome =
        Outcome.of(
                "compare",
                "--gamma=1",
                "--budget",
                1,
                panel,
                "--series=9",
                "--order",
                1,
                "--draws",
                100)
            .succeeded();

    String quoted = "'" + folder + "/it'\\''s a panel.csv'";
    assertThat(outcome.out().lines())
        .last()
        .isEqualTo("panelmix run --gamma=1 " + quoted + " --draws 100 --order 2");
    assertThat(outcome.out()).containsPattern("(?m)^--order 2 +PERFECT");
    assertThat(outcome.err())
        .contains("Fitting 9 of 12 series, and holding out 3", "budget of 1 ", "Run 2: --order 2");
  }

  @Test
  void optionsThatWinAloneAreCombined() {
    Path panel = simulate("panel.csv", "--order", 2, "--periods", 100);

    assertThat(
            Outcome.of("compare", "--gamma", 1, "--draws", 100, "--", panel)
                .succeeded()
                .out()
                .lines())
        .last()
        .asString()
        .matches("panelmix run --gamma 1 --draws 100 --order 2 --periods \\d+ -- .*panel.csv");
  }

  @Test
  void aPanelFromTheModelNeedsNothing() {
    Path panel = simulate("panel.csv");

    Outcome outcome = Outcome.of("compare", panel, "--gamma", 1, "--draws", 100).succeeded();

    assertThat(outcome.out())
        .contains("no further option")
        .endsWith("panelmix run " + panel + " --gamma 1 --draws 100" + System.lineSeparator());
  }

  @Test
  void countsAndTinyPanelsSayWhatTheyCannotShow() {
    assertThat(
            Outcome.of("compare", "src/test/resources/inputs/same/counts.csv", "--gamma", 1)
                .succeeded()
                .out())
        .contains("given as counts", "too few series");
    Outcome.of("compare", "samples/small.csv", "--series", 0).assertFailed(2, "--series");
  }

  @Test
  void noWordCanActOnAShellOrATerminal() {
    assertThat(ShellWords.join(List.of("a,b=1", "", "$(x)", "~", "=x", "t*", "a\n\u001b")))
        .isEqualTo("a,b=1 '' '$(x)' '~' '=x' 't*' $'\\x61\\x0a\\x1b'");
  }

  private Path simulate(String name, Object... options) {
    Path panel = folder.resolve(name);
    Outcome.of(
            Stream.concat(
                    Stream.of(
                        "simulate",
                        "--series",
                        12,
                        "--length",
                        200,
                        "--clusters",
                        2,
                        "--gamma",
                        1,
                        "--out",
                        panel),
                    Stream.of(options))
                .toArray())
        .succeeded();
    return panel;
  }
}
