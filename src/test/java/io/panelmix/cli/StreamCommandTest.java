package io.panelmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.stream.DrivenStream;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.worker.TestStream;
import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.ResultReader;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamCommandTest {
  private static final String SERVERS = "--bootstrap-servers=127.0.0.1:1";

  @TempDir Path folder;

  @Test
  void theHelpShowsAnEventAndOnlyFlagsThatBearOnAStream() {
    assertThat(Outcome.of("stream", "--help").succeeded().out())
        .contains(
            "--panel-id",
            "--states",
            "--refresh",
            "--grace",
            "--assignments-format",
            "--state-dir",
            "--order",
            "\"forget\": true")
        .doesNotContain("--channel", "--covariates", "--time-limit");
  }

  @Test
  void whatNoSnapshotCouldMeetIsRefusedBeforeAnyConnection() throws IOException {
    Outcome.of("stream", SERVERS).assertFailed(2, "--panel-id");
    Outcome.of("stream", SERVERS, "--panel-id=p", "--gamma=9,1;1,9")
        .assertFailed(2, "give --states");
    Outcome.of("stream", SERVERS, "--panel-id=p", "--states=a,b,c", "--gamma=9,1;1,9")
        .assertFailed(2, "3 states");
    Outcome.of("stream", SERVERS, "--panel-id=p", "--order=4").assertFailed(2, "order");
    Outcome.of("stream", SERVERS, "--panel-id=p", "--cluster-on=age")
        .assertFailed(2, "--cluster-on");
    Outcome.of(
            "stream",
            SERVERS,
            "--panel-id=p",
            "--state-dir",
            Files.createFile(folder.resolve("file")))
        .assertFailed(2, "not a folder");
  }

  @Test
  void anEventsDeadLetterIsReplayedOnlyOnRequestAndNeverToTheWorkers() throws IOException {
    try (TestStream topics = new TestStream(1)) {
      Map<String, String> settings = topics.settings();
      settings.put("events-topic", settings.get("group-id") + ".events");
      String config = configOf(settings);
      WorkerConfig configuration = WorkerConfig.of(settings, StreamKeys.all());
      try (KafkaConnection connection = KafkaConnection.connect(configuration);
          Producer<byte[], byte[]> producer =
              KafkaConnection.newProducer(configuration.kafka().producer())) {
        ClientFaults.await(
            producer.send(
                new ProducerRecord<>(
                    configuration.get(ConfigKey.DEAD_LETTERS_TOPIC),
                    DrivenStream.letterOf("no event", folder))));

        assertThat(Outcome.of("dead-letters", config).succeeded().out())
            .contains("not a JSON object");
        assertThat(Outcome.of("dead-letters", config, "--replay").succeeded().out()).isEmpty();
        assertThat(Outcome.of("dead-letters", config, "--replay", "--events").succeeded().out())
            .hasLineCount(1);
        for (ConfigKey<String> topic :
            List.of(ConfigKey.SNAPSHOTS_TOPIC, StreamKeys.EVENTS_TOPIC)) {
          List<ResultReader.Entry> records = new ArrayList<>();
          try (ResultReader reader = ResultReader.open(connection, topic, true)) {
            reader.forEachSoFar(records::add);
          }
          assertThat(records).hasSize(topic.equals(StreamKeys.EVENTS_TOPIC) ? 1 : 0);
        }
      }
    }
  }

  @Test
  void aModelsTopicThatIsNotCompactedIsRefused() throws IOException {
    try (TestStream topics = new TestStream(1)) {
      Map<String, String> settings = topics.settings("panel-id=p", "state-dir=" + folder);
      Stream.of("events", "assignments", "models")
          .forEach(topic -> settings.put(topic + "-topic", settings.get("group-id") + "." + topic));
      try (KafkaConnection connection =
          KafkaConnection.connect(WorkerConfig.of(settings, StreamKeys.all()))) {
        connection.topics().prepare(settings.get("models-topic"), 1, Map.of());
      }

      Outcome.of("stream", configOf(settings)).assertFailed(1, "needs cleanup.policy=compact");
    }
  }

  private String configOf(Map<String, String> settings) throws IOException {
    return "--config="
        + Files.write(
            folder.resolve("config"), settings.entrySet().stream().map(Object::toString).toList());
  }

  @Test
  void theDemoOfEventsTakesNothingAboutFiles() {
    Outcome.of("demo", "--events", "samples/small.csv").assertFailed(2, "no FILE");
    Outcome.of("demo", "--events", "--json").assertFailed(2, "--json");
    Outcome.of("demo", "--events", "--layout=long").assertFailed(2, "about files");
  }

  @Test
  @Tag("long")
  void theDemoOfEventsShowsTheWholeLoop() {
    assertThat(Outcome.of("demo", "--events").succeeded().out())
        .containsSubsequence(
            "120 simulated customers",
            "window shoppers",
            "starts to buy",
            "changed segment",
            "A refresh",
            "A tombstone removed");
  }
}
