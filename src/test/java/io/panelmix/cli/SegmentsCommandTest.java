package io.panelmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.avro.SummaryJson;
import io.panelmix.avro.SummaryMapping;
import io.panelmix.avro.WireCodec;
import io.panelmix.schema.ClusteringSummaryV2;
import io.panelmix.summary.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SegmentsCommandTest {
  @TempDir Path folder;

  @Test
  void theAssignmentsGainTheSegmentAndNothingElseChanges() throws IOException {
    Path plain = folder.resolve("plain.csv");
    Path cut = folder.resolve("cut.csv");
    Summary whole = run("--json", "--assignments-out", plain).summary();
    Summary summary = run("--json", "--segments=2", "--assignments-out", cut).summary();

    assertThat(whole.clusters()).hasSizeGreaterThan(2);
    assertThat(summary).isEqualTo(whole.withSegments(2));
    List<String> lines = Files.readAllLines(cut);
    assertThat(lines.get(0)).startsWith("id,cluster,confidence,segment,p_cluster_1");
    assertThat(lines.stream().skip(1).map(line -> Integer.valueOf(line.split(",", -1)[3])))
        .containsExactlyElementsOf(summary.segmentAssignments());
    assertThat(lines.stream().map(line -> line.replaceFirst("^((?:[^,]*,){3})[^,]*,", "$1")))
        .containsExactlyElementsOf(Files.readAllLines(plain));
  }

  @Test
  void aSavedSummaryIsCutWithoutANewRun() throws IOException {
    Path direct = folder.resolve("direct.csv");
    Path later = folder.resolve("later.csv");
    run("--segments=2", "--assignments-out", direct).succeeded();
    Outcome saved = run("--json");
    String released =
        SummaryJson.write(
            WireCodec.defaults()
                .decode(
                    WireCodec.singleObject(SummaryMapping.toRecord(saved.summary(), "p", "", null)),
                    ClusteringSummaryV2.class));

    for (String json : List.of(saved.out(), released, run("--json", "--segments=3").out())) {
      Path file = Files.writeString(folder.resolve("saved.json"), json);
      Outcome.of("report", file, "--segments=2", "--assignments-out", later).succeeded();
      assertThat(later).hasSameTextualContentAs(direct);
    }
  }

  @Test
  void theNumberIsCheckedBeforeTheRunAndHeldToTheClusters() throws IOException {
    Summary auto = run("--json", "--segments=auto").summary();
    Outcome many = run("--json", "--segments=50");

    assertThat(auto.segments()).hasSize(auto.segmentTree().suggested());
    assertThat(many.summary().segments()).hasSameSizeAs(auto.clusters());
    assertThat(many.err()).contains("each cluster is a segment");
    for (String bad : List.of("0", "-1", "2.5", "few")) {
      run("--segments=" + bad).assertFailed(2, "--segments", "whole number from 1");
    }
  }

  private Outcome run(Object... more) throws IOException {
    Stream<String> rows =
        Stream.of("aaaaaaab", "ab", "abc", "ccccccca", "aaaaaab")
            .map(word -> word + "s," + String.join("-", word.repeat(12).split("", 0)));
    Path panel =
        Files.write(
            folder.resolve("panel.csv"), Stream.concat(Stream.of("id,sequence"), rows).toList());
    return Outcome.of(
        Stream.concat(
                Stream.of("run", panel, "--gamma=1", "--draws=50", "--threads=1"), Stream.of(more))
            .toArray());
  }
}
