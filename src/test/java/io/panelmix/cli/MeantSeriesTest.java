package io.panelmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file that needs care gives the same result as a plain one with the series that it means. */
class MeantSeriesTest {
  @TempDir Path folder;

  private Path write(String name, String lines) throws IOException {
    return Files.writeString(folder.resolve(name), lines.replace(" / ", "\n") + "\n");
  }

  private static Outcome run(Path file, Object... flags) {
    return Outcome.of(
        Stream.concat(
                Stream.of("run", file, "--gamma", 1, "--draws", 20, "--threads", 1),
                Stream.of(flags))
            .toArray());
  }

  private static String evidence(Path file, Object... flags) {
    String json =
        run(file, Stream.concat(Stream.of(flags), Stream.of("--json")).toArray()).succeeded().out();
    Matcher found = Pattern.compile("[eE]vidence\":[^-]*(-\\d+\\.\\d{1,8})").matcher(json);
    assertThat(found.find()).isTrue();
    return found.group(1);
  }

  @Test
  void anIdLikeThatOfACopyKeepsItsCovariate() throws IOException {
    String rows = "id,path,tint / p,a > a > b,red / ID,a > a > b,blue / q,b > b > a,red";
    Path marked = write("marked.csv", rows.replace("ID", "p#copy2"));
    String meant = evidence(write("plain.csv", rows.replace("ID", "r")), "--cluster-on", "tint");

    assertThat(evidence(marked, "--cluster-on", "tint")).isEqualTo(meant);
    assertThat(
            evidence(
                marked,
                "--cluster-on",
                "tint",
                "--covariates",
                write("facts.csv", "id,tint / q,red / p#copy2,blue / p,red")))
        .isEqualTo(meant);
  }

  @Test
  void anIdLikeThatOfACopyKeepsItsLinesAndBorrowsNoChannel() throws IOException {
    Path file = write("marked.csv", "id,path / p,a > a > b / p#copy2,b > a > b");
    Path assignments = folder.resolve("assignments.csv");
    Path draws = folder.resolve("draws.csv");
    Path model = folder.resolve("model.avro");

    run(
            file,
            "--max-clusters",
            1,
            "--assignments-out",
            assignments,
            "--draws-out",
            draws,
            "--model-out",
            model)
        .succeeded();

    assertThat(Files.readAllLines(assignments)).hasSize(3);
    assertThat(Files.readAllLines(draws)).startsWith("p,p#copy2");
    assertThat(Outcome.of("score", model, file).succeeded().out()).contains("p#copy2");
    assertThat(run(file, "--channel", write("device.csv", "id,path / p,x > y")).err())
        .contains("lacks the panel's series 'p#copy2'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,time,state,k / p,1,b,1780000000000000003 / p,1,a,1780000000000000001 / p,1,a,1780000000000000002 / p,2,b,1780000000000000004 | --order-column k | p,a > a > b > b",
        "id,time,state / p,10,b / p,9,b / p,8,b / p,7,b / p,6,b / p,5,b / p,4,b / p,3,b / p,2,b / p,1,b / q,1,a / q,1,b / q,2,b | --time-step row | p,b > b > b > b > b > b > b > b > b > b / q,a > b > b",
        "id,k,state / p,3,b / p,1,a / p,2,a | --order-column k --time-column none | p,a > a > b",
        "id,time,state,seq / p,1,b,1780000000000000003 / p,1,a,1780000000000000001 / p,1,a,1780000000000000002 / p,2,b,1780000000000000004 | --time-step row | p,a > a > b > b",
        "id,time,state,k / p,1,b,02/01/2024 / p,1,a,01/13/2024 / p,1,a,01/03/2024 / p,2,b,03/03/2024 | --order-column k | p,a > a > b > b",
        "id,time,state / p,2024-03-05T10:00+01:00,b / p,2024-03-05T10:00+09:00,a / p,2024-03-06T10:00+01:00,b / p,2024-03-07T10:00+01:00,b | --time-step row | p,a > b > b > b",
        "id,sequence / p,aa/2-bb/1 / q,aa/2-bb/1-aa/1 | --run-lengths | p,aa > aa > bb / q,aa > aa > bb > aa"
      })
  void readsWhatIsMeant(String rows, String flags, String meant) throws IOException {
    assertThat(evidence(write("given.csv", rows), (Object[]) flags.split(" ", -1)))
        .isEqualTo(evidence(write("plain.csv", "id,path / " + meant)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "long | id,time,state,n / p,1,a,2 / p,2,b,0 / p,3,a,2 / p,4,b,2",
        "spells | id,state,duration,n / p,a,2,2 / p,b,1,0 / p,a,1,2",
        "counts | id,from,to,count,n / p,a,b,2,0 / p,b,a,1,2"
      })
  void aFrequencyOfZeroOnOnlySomeRowsIsRefused(String layout, String rows) throws IOException {
    assertThat(run(write("given.csv", rows), "--layout", layout, "--frequency-column", "n").err())
        .contains("All the rows of a series need the same");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,time,x,y / p,1,a/b,c / p,2,a,b/c | --state-column | x,y | give 'a/b/c' both here",
        "id,time,x,y,z / p,1,a,NA,b / p,2,a,b,NA | --state-column | x,y,z | give 'a/b' both here",
        "id,time,state,k / p,1,a,01/02/2024 / p,1,b,02/01/2024 | --order-column | k | day or the month first"
      })
  void aDoubtIsRefused(String rows, String flag, String value, String cause) throws IOException {
    assertThat(run(write("given.csv", rows), flag, value).err()).contains(cause);
  }

  @Test
  void aChannelHasTheFrequenciesOfThePanel() throws IOException {
    Path given = write("given.csv", "id,path,n / p,a > a,3 / q,a > b,1 / r,b > b,0");
    String meant =
        evidence(
            write("plain.csv", "id,path / p1,a > a / p2,a > a / p3,a > a / q,a > other"),
            "--channel",
            write(
                "pooled.csv",
                "id,path / p1,x > x / p2,x > x / p3,x > x / q,other > other > other > other"));

    for (String channel :
        List.of(
            "id,path / p,x > x / q,y > y > y > z",
            "id,path,n / p,x > x,3 / q,y > y > y > z,1 / r,z > z,0")) {
      assertThat(
              evidence(
                  given,
                  "--frequency-column",
                  "n",
                  "--top-states",
                  1,
                  "--channel",
                  write("device.csv", channel)))
          .isEqualTo(meant);
    }
    assertThat(
            run(
                    given,
                    "--frequency-column",
                    "n",
                    "--channel",
                    write("device.csv", "id,path,n / p,x > x,2 / q,y > x,1"))
                .err())
        .contains("the frequency 2 here, and 3 in the panel");
  }

  @Test
  void scoringPoolsAsTheModelDid() throws IOException {
    Path model = folder.resolve("model.avro");
    run(
            write("fitted.csv", "id,path / p,a > a > a > b / q,a > c > a"),
            "--top-states",
            1,
            "--channel",
            write("device.csv", "id,path / p,x > x > y / q,x > z"),
            "--model-out",
            model)
        .succeeded();

    String meant =
        Outcome.of(
                "score",
                model,
                write("plain.csv", "id,path / s,other > other > other > a"),
                "--channel",
                write("pooled.csv", "id,path / s,other > other > x"))
            .succeeded()
            .out();

    assertThat(
            Outcome.of(
                    "score",
                    model,
                    write("new.csv", "id,path / s,b > b > d > a"),
                    "--top-states",
                    1,
                    "--channel",
                    write("later.csv", "id,path / s,y > y > x"))
                .succeeded()
                .out())
        .isEqualTo(meant);
  }
}
