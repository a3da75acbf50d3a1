package io.panelmix.worker;

import static io.panelmix.worker.TestSnapshots.tiny;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.schema.DeadLetter;
import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.LetterReplay;
import io.panelmix.worker.client.ValueSlices;
import io.panelmix.worker.config.ConfigKey;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Dead letters are sent again once, and keep their place in time, on a real broker. */
@Tag("long")
class ReplayTest {
  @AutoClose private final TestStream stream = new TestStream(1);

  @AutoClose
  private final KafkaConnection connection = KafkaConnection.connect(stream.configuration());

  private final History history = stream.history();

  @Test
  void aReplayIsLateAndIsRememberedAfterItsSnapshotExpires() {
    String old =
        stream.send(0, System.currentTimeMillis() - 1000, "p", TestSnapshots.bytes(tiny("p", "1")));
    stream.runWorkerUntilVerified("max-draws=1");
    stream.send(0, tiny("p", "2"));

    try (LetterReplay replay = new LetterReplay(connection, Assertions::fail);
        Admin admin = stream.admin()) {
      assertThat(replay.sentSince(Instant.EPOCH)).doesNotContain(old);
      replay.send(history.deadLetters().get(old));
      assertThat(replay.sentSince(Instant.EPOCH)).contains(old);

      stream.runWorkerUntilVerified();
      TopicPartition snapshots = new TopicPartition(stream.topic(ConfigKey.SNAPSHOTS_TOPIC), 0);
      ClientFaults.await(
          admin.deleteRecords(Map.of(snapshots, RecordsToDelete.beforeOffset(-1))).all());
      assertThat(replay.sentSince(Instant.EPOCH)).contains(old);
    }
    assertThat(history.late())
        .containsExactly(ValueSlices.source(stream.topic(ConfigKey.SNAPSHOTS_TOPIC), 0, 2));
  }

  @Test
  void aReplayThatBeginsStopsOneThatIsRunning() {
    String source = stream.send(0, "p", new byte[0]);
    stream.runWorkerUntilVerified();
    DeadLetter letter = history.deadLetters().get(source);

    try (LetterReplay first = new LetterReplay(connection, Assertions::fail);
        LetterReplay second = new LetterReplay(connection, Assertions::fail)) {
      assertThatThrownBy(() -> first.send(letter)).hasMessageContaining("another replay");
      assertThat(second.sentSince(Instant.EPOCH)).doesNotContain(source);
    }
  }
}
