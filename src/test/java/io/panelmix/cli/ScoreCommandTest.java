package io.panelmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.summary.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScoreCommandTest {
  private static final String SMALL = "samples/small.csv";

  @TempDir Path folder;

  @Test
  void seriesAreScoredUnderTheIdsThatTheSummaryKept() throws IOException {
    Path before =
        write("before.json", Outcome.of("run", SMALL, "--gamma", 1, "--json").succeeded().out());
    Path model = folder.resolve("model.avro.gz");
    Summary summary =
        Outcome.of(
                "run",
                "samples/small-later.csv",
                "--gamma",
                1,
                "--json",
                "--previous",
                before,
                "--model-out",
                model)
            .summary();

    Outcome scored = Outcome.of("score", model, "samples/small-later.csv").succeeded();

    assertThat(column(scored, "id")).isEqualTo(summary.seriesIds());
    assertThat(column(scored, "cluster"))
        .isEqualTo(summary.assignments().stream().map(String::valueOf).toList());
    assertThat(scored.err()).contains("draws of a run that was PERFECT", "estimates");
  }

  @Test
  void unknownStatesAreCountedAndFormulasStayText() throws IOException {
    Path model = save(SMALL, "--model-draws", 7);

    Outcome scored =
        Outcome.of(
                "score",
                model,
                write("new.csv", "id,t1,t2,t3\n=cmd,work,work,retired\nb,work,work,work\n"))
            .succeeded();

    assertThat(column(scored, "id")).containsExactly("'=cmd", "b");
    assertThat(column(scored, "unknown")).containsExactly("1", "0");
    assertThat(column(scored, "last_state")).containsExactly("", "work");
    assertThat(scored.err()).contains("7 draws", "lacks the states 'retired'", "1 series had");
    Outcome.of("score", model, write("other.csv", "id,t1,t2\na,x,y\nb,y,x\n"))
        .assertFailed(2, "none of the file's states");
  }

  @Test
  void channelsAndCovariatesAreNeededUnlessTheyAreWaived() throws IOException {
    String series = "id,t1,t2,t3\nx,a,a,b\ny,b,b,b\nz,a,b,a\n";
    Path panel = write("panel.csv", series);
    Path people = write("people.csv", "id,sex,town\nx,f,p\ny,m,q\nz,f,p\n");
    Path health = write("health.csv", series);
    Path model = save(panel, "--channel", health, "--covariates", people, "--cluster-on", "sex");

    Outcome whole =
        Outcome.of("score", model, panel, "--channel", health, "--covariates", people).succeeded();

    assertThat(
            Outcome.of(
                    "score",
                    model,
                    panel,
                    "--channel",
                    write("renamed.csv", series),
                    "--covariates",
                    people)
                .out())
        .isEqualTo(whole.out());
    assertThat(
            column(
                Outcome.of("score", model, panel, "--states-only").succeeded(), "log_predictive"))
        .doesNotContainAnyElementsOf(column(whole, "log_predictive"));
    Outcome.of("score", model, panel, "--covariates", people)
        .assertFailed(2, "channels are 'health'");
    Outcome.of("score", model, panel, "--channel", health).assertFailed(2, "sex");
  }

  @Test
  void whatIsNoModelIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(save(SMALL));
    Path cut = Files.write(folder.resolve("cut.avro"), Arrays.copyOf(whole, whole.length - 100));

    for (Object file :
        List.of(cut, SMALL, write("empty", ""), "src/test/resources/wire/v1/PanelSnapshot.avro")) {
      Outcome.of("score", file, SMALL).assertFailed(2, "not a whole model");
    }
    Outcome.of("score", "-", "-").assertFailed(2, "standard input");
    Outcome.of("run", SMALL, "--model-draws", 5).assertFailed(2, "needs --model-out");
  }

  @Test
  void aRunSavesTheSameBytesAgain() throws IOException {
    assertThat(Files.readAllBytes(save(SMALL, "--threads", 1)))
        .isEqualTo(Files.readAllBytes(save(SMALL, "--threads", 2)));
  }

  private Path save(Object... args) {
    Path model = folder.resolve("model.avro");
    Outcome.of(
            Stream.concat(Stream.of("run", "--gamma", 1, "--model-out", model), Stream.of(args))
                .toArray())
        .succeeded();
    return model;
  }

  private Path write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  private static List<String> column(Outcome outcome, String name) {
    List<List<String>> rows =
        outcome.out().lines().map(line -> List.of(line.split(",", -1))).toList();
    return rows.stream().skip(1).map(row -> row.get(rows.get(0).indexOf(name))).toList();
  }
}
