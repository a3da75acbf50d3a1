package io.panelmix.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.panelmix.worker.TestStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that talk to Kafka, against a real broker. */
class KafkaCommandsTest {
  private static final String SMALL = "samples/small.csv";
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  @Test
  void whatIsPublishedIsWatchedJustAsRunPrintsIt() throws IOException {
    try (TestStream stream = new TestStream(2)) {
      String config = configOf(stream);
      String settings = " --gamma 1 --draws 50 --memory 64m";
      succeed("publish --panel-id gone --delete" + config);
      succeed("publish " + SMALL + " --panel-id other" + settings + config);
      assertThat(succeed("publish " + SMALL + " --panel-id p --snapshot-id 7" + settings + config))
          .startsWith("Published snapshot '7' of panel 'p' at ");
      stream.runWorkerUntilVerified();

      JsonNode watched =
          JSON.readTree(succeed("watch --from-beginning --count 1 --panel-id p --json" + config));
      JsonNode run = JSON.readTree(succeed("run " + SMALL + " --json" + settings));
      assertThat(watched.get("snapshotId").asText()).isEqualTo("7");
      for (String field : List.of("guarantee", "logEvidence", "assignments", "provenance")) {
        assertThat(watched.get(field)).as(field).isNotNull().isEqualTo(run.get(field));
      }
      assertThat(succeed("watch --from-beginning --count 2" + config))
          .contains("PERFECT", "p, snapshot 7", "other, snapshot");
    }
  }

  @Test
  void aDeadLetterIsListedAndSucceedsWhenReplayedToAWorkerWithRoomForIt() throws IOException {
    try (TestStream stream = new TestStream(1)) {
      String config = configOf(stream);
      String garbage = stream.send(0, "\033[2J", "garbage".getBytes(UTF_8));
      succeed("publish " + SMALL + " --panel-id p --gamma 1 --draws 50" + config);
      stream.runWorkerUntilVerified("max-draws=10");

      assertThat(succeed("dead-letters" + config).lines())
          .satisfiesExactly(
              line -> assertThat(line).contains(garbage, "UNDECODABLE").doesNotContain("\033"),
              line -> assertThat(line).contains("OVER_LIMIT", "panel 'p'", "max-draws of 10"));
      JsonNode letter = JSON.readTree(succeed("dead-letters --json " + garbage + config));
      assertThat(letter.get("value").binaryValue()).asString(UTF_8).isEqualTo("garbage");
      assertThat(succeed("dead-letters --since 2999-01-01T00:00:00Z" + config)).isEmpty();
      assertThat(invoke("dead-letters --replay nowhere:0:0" + config).code()).isEqualTo(2);

      assertThat(succeed("dead-letters --kind over_limit --replay" + config)).hasLineCount(1);
      Outcome second = invoke("dead-letters --kind over_limit --replay" + config).succeeded();
      assertThat(second.out()).isEmpty();
      assertThat(second.err()).contains("was replayed before");
      stream.runWorkerUntilVerified();
      assertThat(stream.history().summaries()).hasSize(1);
      assertThat(stream.history().deadLetters()).hasSize(2);
      assertThat(succeed("dead-letters --kind over_limit --replay --again" + config))
          .hasLineCount(1);
    }
  }

  @Test
  void watchMarksALateSummaryAndWarnsOfMissingSlices() throws IOException {
    try (TestStream stream = new TestStream(1)) {
      String config = configOf(stream);
      ProducerRecord<byte[], byte[]> lastSlice =
          new ProducerRecord<>(
              stream.settings().get("summaries-topic"), "q".getBytes(UTF_8), new byte[1]);
      for (String day : List.of("2020-03-01", "2020-01-01")) {
        succeed(
            "publish "
                + SMALL
                + " --panel-id p --gamma 1 --draws 50 --snapshot-time "
                + day
                + "T00:00:00Z"
                + config);
      }
      stream.runWorkerUntilVerified();
      lastSlice
          .headers()
          .add("panelmix.source", "t:0:9".getBytes(UTF_8))
          .add("panelmix.part", new byte[] {'1'})
          .add("panelmix.parts", new byte[] {'2'});
      stream.send(lastSlice);

      Outcome watched = invoke("watch --from-beginning --count 2 --json" + config).succeeded();

      assertThat(watched.out().lines().toList())
          .satisfiesExactly(
              line -> assertThat(JSON.readTree(line).get("late").asBoolean()).isFalse(),
              line -> assertThat(JSON.readTree(line).get("late").asBoolean()).isTrue());
      assertThat(watched.err()).contains("t:0:9", "slices are missing");
      assertThat(succeed("watch --from-beginning --count 2" + config)).containsOnlyOnce("(late");
    }
  }

  @Test
  void theDemoGoesOnPastADeadLetterAndEndsWithItsCode() {
    Outcome demo = invoke("demo samples/large.csv.gz " + SMALL + " --require perfect --json");
    assertThat(demo.code()).isEqualTo(3);
    assertThat(demo.err()).contains("large was dead-lettered: PERFECT is out of reach");
    assertThat(demo.out()).hasLineCount(1).contains("\"panelId\":\"small\"", "\"PERFECT\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"worker", "watch", "dead-letters", "publish --delete --panel-id p"})
  void aBrokerThatNeverAnswersGetsOnePlainLine(String command) throws IOException {
    try (ServerSocket mute = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      String servers = "127.0.0.1:" + mute.getLocalPort();
      Outcome result = invoke(command + " --connect-timeout 300ms --bootstrap-servers " + servers);
      assertThat(result.code()).isEqualTo(1);
      assertThat(result.err()).hasLineCount(1).contains("no Kafka broker answered at " + servers);
    }
  }

  @Test
  void aFlagOutranksTheFileAndABadPropertyIsAUsageError() throws IOException {
    Path file = Files.writeString(folder.resolve("w"), "bootstrap-servers=127.0.0.1:1\nthreads=1");
    assertThat(invoke("worker --threads none --config " + file).err())
        .contains("threads cannot be 'none'");
    Outcome bad = invoke("watch -X security.protocol=PIGEON --config " + file);
    assertThat(bad.code()).isEqualTo(2);
    assertThat(bad.err()).contains("security.protocol");
    assertThat(invoke("watch -X hunter2 --config " + file).err())
        .contains("NAME=VALUE")
        .doesNotContain("hunter2");
  }

  private String configOf(TestStream stream) throws IOException {
    Stream<String> lines = stream.settings().entrySet().stream().map(Object::toString);
    return " --config " + Files.write(folder.resolve("stream.properties"), lines.toList());
  }

  private static String succeed(String line) {
    return invoke(line).succeeded().out();
  }

  private static Outcome invoke(String line) {
    return Outcome.of((Object[]) line.split(" ", -1));
  }
}
