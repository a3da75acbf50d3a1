package io.panelmix.worker;

import static io.panelmix.worker.TestSnapshots.bytes;
import static io.panelmix.worker.TestSnapshots.dated;
import static io.panelmix.worker.TestStream.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.worker.config.ConfigKey;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two workers that change one panel at once, on a real broker. */
@Tag("long")
public class LineageRaceTest {
  private static volatile CountDownLatch meeting = new CountDownLatch(0);

  @AutoClose private final TestStream stream = new TestStream(2);
  private final History history = stream.history();

  /** One timestamp for all, so that no record is late and each must build on the one before. */
  private final long time = System.currentTimeMillis() - 60_000;

  /** Holds a worker that has read the lineage, just before it writes, until the other is there. */
  public static final class Meet implements ProducerInterceptor<byte[], byte[]> {
    @Override
    public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
      if (record.topic().endsWith(ConfigKey.SUMMARIES_TOPIC.name())) {
        meeting.countDown();
        eventually().until(() -> meeting.getCount() == 0);
      }
      return record;
    }

    @Override
    public void configure(Map<String, ?> properties) {}

    @Override
    public void close() {}
  }

  @Test
  void theOneThatComesSecondBuildsOnTheFirst() {
    String meet = "kafka.producer.interceptor.classes=" + Meet.class.getName();
    try (RunningWorker one = stream.startWorker(meet);
        RunningWorker other = stream.startWorker(meet)) {
      one.awaitMeter(1, "panelmix.assigned.partitions");
      other.awaitMeter(1, "panelmix.assigned.partitions");

      for (String round : List.of("a new panel", "a known panel")) {
        meeting = new CountDownLatch(2);
        send(0, round + " 0", LineageTest.STAYERS_LEAD);
        send(1, round + " 1", LineageTest.FLIPPERS_LEAD);
        history.verified().assertContinuous();
      }
      assertThat(
              one.meter("panelmix.lineage.conflicts") + other.meter("panelmix.lineage.conflicts"))
          .isEqualTo(2);

      meeting = new CountDownLatch(2);
      stream.send(0, time, "p", null);
      send(1, "beside a tombstone", LineageTest.FLIPPERS_LEAD);
      history.verified().assertContinuous();
    }
    List<ConsumerRecord<byte[], byte[]>> summaries = history.on(ConfigKey.SUMMARIES_TOPIC);
    assertThat(stream.compacted(stream.topic(ConfigKey.STATE_TOPIC)))
        .hasSize(summaries.get(5).value() == null ? 0 : 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aBacklogWithoutKeysFormsOneChain(int workers) {
    try (RunningWorker one = stream.startWorker();
        RunningWorker other = workers == 1 ? null : stream.startWorker()) {
      one.awaitMeter(2.0 / workers, "panelmix.assigned.partitions");
      if (other != null) {
        other.awaitMeter(1, "panelmix.assigned.partitions");
      }
      // Both partitions end with a snapshot.
      for (int number = 0; number < 64; number++) {
        if (number % 13 == 7) {
          stream.send(number % 2, time, "p", null);
        } else {
          send(number % 2, "s" + number, LineageTest.STAYERS_LEAD);
        }
      }
      history.verified().assertContinuous();
    }
    assertThat(history.late()).isEmpty();
    assertThat(stream.compacted(stream.topic(ConfigKey.STATE_TOPIC))).hasSize(1);
  }

  private void send(int partition, String id, String... series) {
    stream.send(
        partition,
        time,
        null,
        bytes(TestSnapshots.of("p", id, dated("01-01", series).panel(), TestSnapshots.QUICK)));
  }
}
