package io.panelmix.worker;

import static io.panelmix.worker.TestSnapshots.bytes;
import static io.panelmix.worker.TestSnapshots.dated;
import static io.panelmix.worker.TestSnapshots.tiny;
import static io.panelmix.worker.TestStream.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.analysis.PanelMix;
import io.panelmix.avro.LineageMapping;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.WireCodec;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.summary.Lineage;
import io.panelmix.summary.Summary;
import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.config.ConfigKey;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Cluster ids and deletion follow a panel through time and across partitions, on a real broker. */
class LineageTest {
  /** A fresh start numbers the larger cluster 1, so it would swap the ids of these two. */
  static final String[] STAYERS_LEAD = {"stays1", "stays2", "stays3", "flips1", "flips2"};

  static final String[] FLIPPERS_LEAD = {"flips1", "flips2", "flips3", "stays1", "stays2"};

  @AutoClose private final TestStream stream = new TestStream(2);
  private final History history = stream.history();

  @Test
  void aLateSnapshotGetsItsSummaryAndDoesNotBecomeCurrent() {
    stream.send(0, dated("03-01", STAYERS_LEAD));
    stream.runWorkerUntilVerified();
    String january = stream.send(0, dated("01-01", "stays1", "stays2", "waltz1"));
    String april = stream.send(0, dated("04-01", "flips1", "flips2", "flips3", "stays1", "stays2"));
    String may = stream.send(0, dated("05-01", "flips1", "flips2", "stays1", "waltz9"));
    stream.send(0, dated("05-01", "flips1", "flips2", "stays1", "waltz9"));

    try (RunningWorker worker = stream.startWorker()) {
      history.verified();
      assertThat(ids(april)).containsExactly(2, 2, 2, 1, 1);
      worker.awaitMeter(1, "panelmix.late");
    }

    history.assertContinuous();
    assertThat(history.late()).containsExactly(january);
    assertThat(ids(january)).containsExactly(1, 1, 3);
    assertThat(ids(may))
        .as("an id that January used is not given again")
        .containsExactly(2, 2, 1, 4);
  }

  @Test
  void idsAndDeletionFollowAPanelWithoutAKeyAndIntoAnAddedPartition() {
    stream.send(1, dated("01-01", STAYERS_LEAD));
    stream.runWorkerUntilVerified();
    String keyless = stream.send(0, null, bytes(dated("02-01", FLIPPERS_LEAD)));
    stream.runWorkerUntilVerified();
    stream.addPartition(2);
    String moved = stream.send(2, dated("03-01", FLIPPERS_LEAD));
    stream.runWorkerUntilVerified();

    assertThat(List.of(ids(keyless), ids(moved))).containsOnly(List.of(2, 2, 2, 1, 1));
    assertThat(stream.compacted(stream.topic(ConfigKey.STATE_TOPIC))).hasSize(1);
    stream.send(2, "p", null);
    stream.runWorkerUntilVerified();
    assertThat(stream.compacted(stream.topic(ConfigKey.STATE_TOPIC))).isEmpty();
    history.assertContinuous();
  }

  @Test
  @Tag("long")
  void aRecordThatIsOvertakenInAnotherPartitionChangesNothing() {
    long start = System.currentTimeMillis() - 60_000;
    String state = stream.topic(ConfigKey.STATE_TOPIC);
    RunningWorker worker = stream.startWorker();
    try (worker) {
      history.awaitOutcomeOf(stream.send(1, start + 2, "p", null));
      String beforeDeletion = stream.send(0, start + 1, "p", bytes(dated("01-01", STAYERS_LEAD)));
      history.verified();
      assertThat(stream.compacted(state)).isEmpty();

      history.awaitOutcomeOf(stream.send(1, start + 4, "p", bytes(dated("02-01", STAYERS_LEAD))));
      String beforeSnapshot = stream.send(0, start + 3, "p", null);
      history.verified();
      assertThat(stream.compacted(state)).hasSize(1);
      assertThat(history.late()).containsExactly(beforeDeletion, beforeSnapshot);

      // In one partition the order of the log counts, whatever the producers' clocks say.
      stream.send(1, start, "p", null);
      history.verified();
      assertThat(stream.compacted(state)).isEmpty();
    }
  }

  @Test
  @Tag("long")
  void theNewestCopyThatTheFirstReleaseLeftIsUsedAndAllAreDeleted() {
    long start = System.currentTimeMillis() - 60_000;
    String state = stream.topic(ConfigKey.STATE_TOPIC);
    storeAsFirstRelease(state, 0, start, "p", FLIPPERS_LEAD);
    storeAsFirstRelease(state, 1, start + 1, "p", STAYERS_LEAD);
    storeAsFirstRelease(state, 0, start, "deleted", STAYERS_LEAD);
    storeAsFirstRelease(state, 1, start + 1, "deleted");
    storeAsFirstRelease(state, 0, start, "q", STAYERS_LEAD);
    storeAsFirstRelease(state, 1, start, "q", STAYERS_LEAD);
    Snapshot next = dated("02-01", FLIPPERS_LEAD);
    String continued = stream.send(0, next);
    String fresh = stream.send(1, TestSnapshots.of("deleted", "1", next.panel(), next.settings()));
    stream.send(1, "q", null);

    stream.runWorkerUntilVerified();

    assertThat(ids(continued)).containsExactly(2, 2, 2, 1, 1);
    assertThat(ids(fresh)).containsExactly(1, 1, 1, 2, 2);
    assertThat(stream.compacted(stream.topic(ConfigKey.STATE_TOPIC)))
        .map(record -> new String(record.key(), UTF_8))
        .containsExactlyInAnyOrder("p", "deleted");
  }

  @Test
  @Tag("long")
  void aLineageThatLeftTheLogUnseenIsNotUsed() {
    String state = stream.topic(ConfigKey.STATE_TOPIC) + "-trimmed";
    Map<String, String> policy = Map.of("cleanup.policy", "compact,delete", "retention.ms", "-1");
    stream.create(state, policy);
    storeAsFirstRelease(state, 0, System.currentTimeMillis() - 120_000, "p", STAYERS_LEAD);
    RunningWorker worker = stream.startWorker("state-topic=" + state);
    try (worker;
        Admin admin = stream.admin()) {
      history.awaitOutcomeOf(stream.send(0, tiny("q", "1")));
      // As when a tombstone comes and is compacted away while this worker reads nothing.
      ClientFaults.await(
          admin
              .deleteRecords(Map.of(new TopicPartition(state, 0), RecordsToDelete.beforeOffset(1)))
              .all());

      String fresh = stream.send(0, dated("02-01", FLIPPERS_LEAD));

      assertThat(history.verified().summaries().get(fresh).getChanges()).isNull();
    }
  }

  @Test
  @Tag("long")
  void aWorkerThatCannotReadTheStateIsNotReadyUntilItCan() {
    String state = stream.topic(ConfigKey.STATE_TOPIC);
    Map<String, Object> properties = stream.configuration().kafka().producer();
    properties.put("transactional.id", state);
    try (RunningWorker worker = stream.startWorker();
        Producer<byte[], byte[]> frozen = KafkaConnection.newProducer(properties)) {
      history.awaitOutcomeOf(stream.send(0, tiny("known", "1")));
      frozen.initTransactions();
      frozen.beginTransaction();
      ClientFaults.await(
          frozen.send(new ProducerRecord<>(state, 1, "other".getBytes(UTF_8), null)));

      history.awaitOutcomeOf(stream.send(0, tiny("known", "2")));
      stream.send(0, tiny("new", "1"));
      worker.awaitMeter(1, "panelmix.lineage.waiting.partitions");
      assertThat(worker.worker().isReady()).isFalse();

      frozen.abortTransaction();
      history.verified();
      eventually().until(worker.worker()::isReady);
      assertThat(worker.meter("panelmix.cancelled")).isZero();
    }
  }

  @Test
  void aTombstoneWhoseKeyIsNoPanelIdIsRefused() {
    String topic = stream.topic(ConfigKey.SNAPSHOTS_TOPIC);
    byte[] inConfluentAvro = {0, 0, 0, 0, 1, 2, 'p'};
    for (byte[] key :
        List.of(
            new byte[0], new byte[] {'p', -1}, "p".repeat(1001).getBytes(UTF_8), inConfluentAvro)) {
      stream.send(new ProducerRecord<>(topic, 0, key, null));
    }
    stream.send(0, tiny("with\ttab", "1"));
    stream.send(0, "with\ttab", null);

    stream.runWorkerUntilVerified();

    assertThat(history.deadLetters().values())
        .hasSize(4)
        .allMatch(letter -> letter.getKind() == DeadLetterKind.INVALID);
    assertThat(history.on(ConfigKey.SUMMARIES_TOPIC)).hasSize(2);
  }

  @Test
  @Tag("long")
  void aSnapshotIsNotSkippedForALateOrUnreadableOne() {
    String march = stream.send(0, dated("03-01", STAYERS_LEAD));
    String january = stream.send(0, dated("01-01", STAYERS_LEAD));
    stream.send(0, "p", "garbage".getBytes(UTF_8));

    stream.runWorkerUntilVerified("skip-superseded=true");

    assertThat(history.summaries()).containsOnlyKeys(march, january);
  }

  private void storeAsFirstRelease(
      String topic, int partition, long time, String panelId, String... series) {
    byte[] value = null;
    if (series.length > 0) {
      Summary summary =
          PanelMix.analyze(dated("01-01", series).panel(), TestSnapshots.QUICK).summary();
      value = WireCodec.singleObject(LineageMapping.toRecord(Lineage.of("old", summary), panelId));
    }
    stream.send(new ProducerRecord<>(topic, partition, time, panelId.getBytes(UTF_8), value));
  }

  private List<Integer> ids(String source) {
    return history.summaries().get(source).getAssignments();
  }
}
