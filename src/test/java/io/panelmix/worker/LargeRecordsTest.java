package io.panelmix.worker;

import static io.panelmix.worker.TestSnapshots.QUICK;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.avro.Snapshot;
import io.panelmix.panel.Panel;
import io.panelmix.schema.ClusteringSummary;
import io.panelmix.schema.DeadLetter;
import io.panelmix.support.Panels;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.KafkaUnavailableException;
import io.panelmix.worker.client.LetterReplay;
import io.panelmix.worker.client.ResultReader;
import io.panelmix.worker.client.SnapshotSender;
import io.panelmix.worker.config.ConfigKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Values near and past a topic's limit, on a real broker. */
class LargeRecordsTest {
  private static final int LIMIT = 20_000;
  private static final Snapshot WIDE =
      TestSnapshots.of(
          "p", "1", Panels.sticky(3000, 2, 4, 1, 1), QUICK.toBuilder().maxClusters(1).build());

  @AutoClose private final TestStream stream = new TestStream(1);

  @AutoClose
  private final KafkaConnection connection = KafkaConnection.connect(stream.configuration());

  private final History history = stream.history();

  @Test
  void splitsASummaryThatTheReaderThenJoins() {
    stream.limitRecords(ConfigKey.SUMMARIES_TOPIC, LIMIT);
    stream.limitRecords(ConfigKey.STATE_TOPIC, LIMIT);
    String source = stream.send(0, WIDE);
    stream.runWorkerUntilVerified();

    List<ConsumerRecord<byte[], byte[]>> slices = history.on(ConfigKey.SUMMARIES_TOPIC);
    assertThat(slices).hasSizeGreaterThan(2);
    for (int part = 0; part < slices.size(); part++) {
      assertThat(History.header(slices.get(part), "panelmix.part")).isEqualTo("" + part);
      assertThat(History.header(slices.get(part), "panelmix.parts")).isEqualTo("" + slices.size());
    }
    ClusteringSummary summary =
        readAll(ConfigKey.SUMMARIES_TOPIC).get(0).decode(ClusteringSummary.class);
    assertThat(summary).isEqualTo(history.summaries().get(source));
    assertThat(summary.getAssignments()).hasSize(3000);
  }

  @Test
  void aLineagePastTheLimitStillKeepsClusterIdsButGivesNoChanges() {
    stream.limitRecords(ConfigKey.STATE_TOPIC, LIMIT);
    String[] stayers =
        IntStream.range(0, 120)
            .mapToObj(number -> "stays" + "-".repeat(200) + number)
            .toArray(String[]::new);
    Panel before =
        TestSnapshots.dated(
                "01-01",
                Stream.concat(Stream.of(stayers), Stream.of("flips1")).toArray(String[]::new))
            .panel();
    stream.send(0, TestSnapshots.of("p", "1", before, QUICK.toBuilder().maxClusters(2).build()));
    stream.runWorkerUntilVerified();

    Panel after = TestSnapshots.dated("02-01", "flips1", "flips2", stayers[0]).panel();
    String source = stream.send(0, TestSnapshots.of("p", "2", after, QUICK));
    stream.runWorkerUntilVerified();

    assertThat(history.summaries().get(source).getAssignments()).containsExactly(2, 2, 1);
    assertThat(history.summaries().get(source).getChanges()).isNull();
  }

  @Test
  void followsALimitThatIsLoweredWhileItRuns() {
    try (RunningWorker worker = stream.startWorker()) {
      stream.limitRecords(ConfigKey.SUMMARIES_TOPIC, LIMIT);
      stream.send(0, WIDE);
      assertThat(history.verified().summaries()).hasSize(1);
      assertThat(worker.meter("panelmix.transactions", "result", "failed")).isPositive();
    }
  }

  @Test
  void keepsARecordAtTheLimitWholeInItsDeadLetterAndReplaysIt() {
    stream.limitRecords(ConfigKey.SNAPSHOTS_TOPIC, LIMIT);
    stream.limitRecords(ConfigKey.DEAD_LETTERS_TOPIC, LIMIT);
    byte[] noise = new byte[LIMIT - 100];
    new Random(1).nextBytes(noise);
    ProducerRecord<byte[], byte[]> original =
        new ProducerRecord<>(stream.topic(ConfigKey.SNAPSHOTS_TOPIC), "p".getBytes(UTF_8), noise);
    original.headers().add("trace", new byte[] {7}).add("empty", null);
    stream.send(original);
    stream.runWorkerUntilVerified();
    assertThat(history.on(ConfigKey.DEAD_LETTERS_TOPIC)).hasSize(2);

    List<String> warnings = new ArrayList<>();
    try (LetterReplay sender = new LetterReplay(connection, warnings::add)) {
      sender.send(readAll(ConfigKey.DEAD_LETTERS_TOPIC).get(0).decode(DeadLetter.class));
    }
    stream.runWorkerUntilVerified();
    ConsumerRecord<byte[], byte[]> replayed = history.on(ConfigKey.SNAPSHOTS_TOPIC).get(1);
    assertThat(replayed.key()).isEqualTo(original.key());
    assertThat(replayed.value()).isEqualTo(noise);
    assertThat(warnings).singleElement().asString().contains("no room to mark");
    assertThat(replayed.headers()).containsExactlyElementsOf(original.headers());
  }

  @Test
  void compressesASnapshotToFitAndElseSaysWhatToRaise() {
    try (SnapshotSender sender = new SnapshotSender(connection)) {
      stream.limitRecords(ConfigKey.SNAPSHOTS_TOPIC, TestSnapshots.bytes(WIDE).length / 2);
      assertThat(sender.send(WIDE)).endsWith(":0:0");
      stream.limitRecords(ConfigKey.SNAPSHOTS_TOPIC, 1000);
      assertThatThrownBy(() -> sender.send(WIDE))
          .isInstanceOf(KafkaUnavailableException.class)
          .hasMessageContaining("max.message.bytes");
    }
  }

  private List<ResultReader.Entry> readAll(ConfigKey<String> topic) {
    List<ResultReader.Entry> entries = new ArrayList<>();
    try (ResultReader reader = ResultReader.open(connection, topic, true)) {
      reader.forEachSoFar(entries::add);
    }
    assertThat(entries).hasSize(1);
    return entries;
  }
}
