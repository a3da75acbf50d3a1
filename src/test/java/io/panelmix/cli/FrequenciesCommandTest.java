package io.panelmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What each output makes of rows that stand for several series. */
class FrequenciesCommandTest {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void filesHaveALineForEachRowAndSizesCountEverySeries() throws IOException {
    Path paths =
        write("paths.csv", "id,path,n\np,a > a > a > a > b,4\nq,b > a > b > a,1\nr,b > b,2\n");
    Path assignments = folder.resolve("assignments.csv");
    Path draws = folder.resolve("draws.csv");
    Outcome run =
        Outcome.of(
                "run",
                paths,
                "--frequency-column",
                "n",
                "--gamma",
                1,
                "--draws",
                20,
                "--threads",
                1,
                "--json",
                "--assignments-out",
                assignments,
                "--draws-out",
                draws,
                "--channel",
                write("device.csv", "id,path\nr,x > y\nq,y > y\np,x > x\n"),
                "--covariates",
                write("people.csv", "id,sex\nq,f\np,m\nr,f\n"))
            .succeeded();

    assertThat(run.err())
        .contains(
            "7 series",
            "21 transitions",
            "the frequencies of 3 rows",
            "columns: id 'id', states 'path'");
    assertThat(run.out()).contains("p#copy4");
    assertThat(Files.readAllLines(assignments))
        .extracting(line -> line.substring(0, line.indexOf(',')))
        .containsExactly("id", "p", "q", "r");
    assertThat(Files.readAllLines(draws))
        .hasSize(21)
        .startsWith("p,q,r")
        .allMatch(line -> line.split(",", -1).length == 3);

    Path again = folder.resolve("again.csv");
    Outcome report =
        Outcome.of("report", write("summary.json", run.out()), "--assignments-out", again)
            .succeeded();
    assertThat(again).hasSameTextualContentAs(assignments);
    assertThat(report.out()).contains("p x4");
  }

  @Test
  void theTextListsEachRowOnce() throws IOException {
    Path paths = write("paths.csv", "path,n\na > a > b,5\nb > a,1\n");

    assertThat(
            Outcome.of(
                    "run",
                    paths,
                    "--frequency-column",
                    "n",
                    "--max-clusters",
                    1,
                    "--gamma",
                    1,
                    "--threads",
                    1)
                .succeeded()
                .out())
        .contains("6 series", "1 x5")
        .doesNotContain("#copy");
  }
}
