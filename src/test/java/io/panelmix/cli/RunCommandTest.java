package io.panelmix.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.Settings;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.SnapshotMapping;
import io.panelmix.files.PanelFiles;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.sampler.Budget;
import io.panelmix.sampler.Guarantee;
import io.panelmix.schema.PanelSnapshot;
import io.panelmix.summary.Provenance;
import io.panelmix.summary.Summary;
import io.panelmix.summary.SummaryOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunCommandTest {
  private static final String CLEAN = "src/test/resources/inputs/clean.csv";

  @TempDir Path folder;

  private static Outcome run(Object file, Object... flags) {
    return Outcome.of(
        Stream.concat(Stream.of("run", file, "--gamma", 1, "--draws", 40), Stream.of(flags))
            .toArray());
  }

  private Path file(String name, String table) throws IOException {
    return Files.writeString(folder.resolve(name), table.replace(" / ", "\n"));
  }

  @Test
  void theSummaryGoesToStandardOutputAndOneLineToStandardError() {
    Outcome outcome = run(CLEAN).succeeded();

    assertThat(outcome.out()).startsWith("clean: PERFECT").contains("-45.7836011");
    assertThat(outcome.err())
        .hasLineCount(1)
        .contains("(wide): 6 series, 4 states", "46 transitions, 2 gaps; missing: 'NA'");
  }

  @Test
  void flagsReachTheSettings() {
    Summary summary =
        Outcome.of(
                (Object[])
                    ("run "
                            + CLEAN
                            + " --json --max-clusters 3 --alpha 0.5 --gamma-shape 3 --gamma-range 0.5:4 --draws 7"
                            + " --seed -5 --threads 1 --engine exact --require perfect --budget 2 --memory 1g --time-limit 10m --credible-mass 0.8 --loss binder")
                        .split(" ", -1))
            .summary();

    Provenance provenance = summary.provenance();
    assertThat(provenance.model())
        .isEqualTo(new Model(3, 0.5, GammaPrior.hierarchical(3, 2).within(0.5, 4)));
    assertThat(provenance.draws()).isEqualTo(7);
    assertThat(provenance.seed()).isEqualTo(-5);
    assertThat(provenance.budget()).isEqualTo(new Budget(2, 1024));
    assertThat(provenance.required()).isEqualTo(Guarantee.PERFECT);
    assertThat(provenance.requestedEngine()).isEqualTo("exact");
    assertThat(summary.credibleMass()).isEqualTo(0.8);
    assertThat(summary.pointEstimate().loss()).isEqualTo(SummaryOptions.Loss.BINDER);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1 2 / 3 4", "off,on / 1,2 / 3,4", "\"\",on,off / off,2,1 / on,4,3"})
  void gammaMayBeAMatrixInlineOrInAFile(String matrix) throws IOException {
    Object gamma = matrix.isEmpty() ? "1,2;3,4" : file("gamma.csv", matrix);
    Outcome outcome =
        Outcome.of("run", file("p.csv", "id,t1,t2 / p1,on,off"), "--gamma", gamma, "--json");

    // The one transition has probability 3 / (3 + 4).
    assertThat(outcome.summary().evidence().log()).isCloseTo(Math.log(3.0 / 7), within(1e-9));
  }

  @Test
  void flagsReachTheReader() throws IOException {
    Path table =
        file(
            "odd.txt",
            "junk / when:who:what / 1/2/20:x:on / 1/4/20:x:On / 1/6/20:x:-9 / 1/8/20:x:a,b");
    Outcome outcome =
        run(
            table,
            "--skip-lines",
            1,
            "--header",
            "--separator",
            ":",
            "--encoding",
            "latin1",
            "--layout",
            "long",
            "--id-column",
            "who",
            "--time-column",
            1,
            "--state-column",
            "what",
            "--time-format",
            "M/d/yy",
            "--time-step",
            "2d",
            "--missing",
            "-9",
            "--recode",
            "On=on",
            "--states",
            "on,a\\,b,never");

    assertThat(outcome.succeeded().err())
        .contains("1 series, 3 states ('on', 'a,b', 'never'), 1 transition, 1 gap");
  }

  @Test
  void filesAreWrittenAndIdsStayText() throws IOException {
    Path panel = file("p.csv", "id,t1,t2,t3 / =1+1,a,a,b / \"x,y\",b,b,a");
    Path draws = folder.resolve("draws.csv");
    Path assignments = folder.resolve("assignments.csv");
    Path page = folder.resolve("page.html");

    run(panel, "--draws-out", draws, "--assignments-out", assignments, "--report", page)
        .succeeded();

    List<String> rows = Files.readAllLines(draws);
    assertThat(rows.get(0)).isEqualTo("'=1+1,\"x,y\"");
    assertThat(rows.subList(1, rows.size())).hasSize(40).containsOnly("1,1", "1,2");
    assertThat(assignments).content().hasLineCount(3).contains("'=1+1,1,");
    assertThat(page).content(UTF_8).startsWith("<!DOCTYPE html>").contains("PERFECT");
  }

  @Test
  void aSavedSummaryLinksTheNextRunAndBecomesAPage() throws IOException {
    String first = run(CLEAN, "--json", "--panel-id", "jobs").succeeded().out();
    String other = run(CLEAN, "--json", "--panel-id", "other").succeeded().out();
    Path saved = Files.writeString(folder.resolve("saved.json"), first + other);

    assertThat(run(CLEAN, "--json", "--previous", saved, "--panel-id", "jobs").summary().changes())
        .isNotNull();
    Outcome.of("report", saved).assertFailed(2, "2 panels", "--panel-id");
    assertThat(
            Outcome.of("report", saved, "--panel-id", "jobs", "--panel", CLEAN).succeeded().out())
        .contains("<title>jobs");
    Outcome.of("report", CLEAN).assertFailed(2, "not a summary");
  }

  @Test
  void anAvroFileBringsItsIdsAndSettingsAndFlagsOverrideThem() throws IOException {
    Settings settings = Settings.builder().maxClusters(2).draws(9).build();
    Path avro = folder.resolve("snapshots.avro.gz");
    try (DataFileWriter<PanelSnapshot> writer =
        new DataFileWriter<>(new GenericDatumWriter<>(PanelSnapshot.getClassSchema()))) {
      writer.create(
          PanelSnapshot.getClassSchema(), new GZIPOutputStream(Files.newOutputStream(avro)));
      for (String id : List.of("may", "june")) {
        writer.append(
            SnapshotMapping.toRecord(
                new Snapshot("jobs", id, null, PanelFiles.read(Path.of(CLEAN)), settings, false)));
      }
    }

    run(avro).assertFailed(2, "2 snapshots", "--record");
    run(avro, "--record", 1, "--missing", "x").assertFailed(2, "--missing is for tables");
    Outcome outcome = run(avro, "--record", 2, "--json");
    assertThat(outcome.out()).contains("\"panelId\":\"jobs\"", "\"snapshotId\":\"june\"");
    assertThat(outcome.summary().provenance().model().maxClusters()).isEqualTo(2);
    assertThat(outcome.summary().provenance().draws()).isEqualTo(40);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--alpha 0|alpha must be",
        "--max-clusters 65|from 1 to 64",
        "--gamma-shape 2|cannot go with",
        "--engine fast|not one of auto",
        "--memory lots|a size such as",
        "--seeed 1|--seed",
        "--time-step soon|--time-step needs",
        "--id-column who|no column 'who'",
        "--report no/such/folder.html|no folder",
        "--draws-out " + CLEAN + "|already",
        "--previous none.json|no such file"
      })
  void badUsageExitsWithTwo(String flags, String cause) {
    run(CLEAN, (Object[]) flags.split(" ", -1)).assertFailed(2, cause);
  }

  @Test
  void badFilesExitWithTwo() throws IOException {
    run("absent.csv").assertFailed(2, "absent.csv: there is no such file");
    run(folder).assertFailed(2, "folder");
    run(file("p.csv", "id,t1,t2 / \u001b]x,a,b / \u001b]x,a,b"))
        .assertFailed(2, "p.csv: line 3", "\\u001b]x");
    Outcome.of("run", CLEAN, "--gamma", "1,2;3,4").assertFailed(2, "4 rows of 4");
  }

  @Test
  void aGuaranteeOutOfReachExitsWithThree() {
    run("samples/large.csv.gz", "--require", "perfect").assertFailed(3, "2000 series");
  }

  @Test
  void aTimeLimitExitsWithOne() {
    Outcome.of("run", "samples/small-later.csv", "--time-limit", "1ms")
        .assertFailed(1, "time limit");
  }
}
