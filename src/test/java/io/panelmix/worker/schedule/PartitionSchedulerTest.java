package io.panelmix.worker.schedule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.worker.client.OutgoingRecord;
import io.panelmix.worker.lineage.NoLineages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** The rules of scheduling and of blame, without threads or a broker. */
class PartitionSchedulerTest {
  private static final TopicPartition A = new TopicPartition("t", 0);
  private static final TopicPartition B = new TopicPartition("t", 1);
  private static final RecordOutcome OUTCOME = new RecordOutcome("t:0:0", List.of(), () -> {});

  private final Map<TopicPartition, Checkpoint> committed = new HashMap<>();
  private PartitionScheduler scheduler = new PartitionScheduler(4, false);

  @Test
  void startsNothingBeforeTheClaimIsCommitted() {
    assign(A, 5);
    assertThat(next()).isNull();
    assertThat(scheduler.isCommitUrgent()).isTrue();
    commit();
    assertThat(committed).containsEntry(A, new Checkpoint(0, 1));
    assertThat(next().threads()).isEqualTo(4);
    assertThat(next()).as("a second record of the same partition").isNull();
  }

  @Test
  void runsAWindowAheadOfTheCommits() {
    assign(A, 500);
    int done = 0;
    for (Task task = start(); task != null; task = next(), done++) {
      scheduler.finish(task, OUTCOME);
    }
    assertThat(done).isEqualTo(PartitionQueue.WINDOW);
    assertThat(scheduler.lag(Map.of(A, 500L))).isEqualTo(500);
    assertThat(scheduler.batch(Long.MAX_VALUE).outcomes()).hasSize(PartitionQueue.WINDOW);
    commit();
    assertThat(committed).containsEntry(A, new Checkpoint(PartitionQueue.WINDOW, 1));
  }

  @Test
  void partitionsTakeTurnsAndShareTheThreads() {
    assign(A, 5);
    assign(B, 5);
    Task first = start();
    scheduler.finish(first, OUTCOME);
    assertThat(next().queue()).isNotSameAs(first.queue());
    assertThat(first.threads()).isEqualTo(2);
  }

  @Test
  void aResultThatArrivesAfterTheReleaseIsDroppedAndTheClaimReturned() {
    assign(A, 5);
    scheduler.finish(start(), OUTCOME);
    Task late = next();
    scheduler.release(Set.of(A));
    scheduler.finish(late, OUTCOME);
    assertThat(late.isCancelled()).isTrue();
    assertThat(scheduler.batch(Long.MAX_VALUE).outcomes()).hasSize(1);
    commit();
    assertThat(committed).containsEntry(A, new Checkpoint(1, 0));
  }

  @Test
  void aLostPartitionCommitsNothingEvenIfItComesBack() {
    assign(A, 5);
    scheduler.finish(start(), OUTCOME);
    Task late = next();
    scheduler.remove(Set.of(A));
    assign(A, 5);
    scheduler.finish(late, OUTCOME);
    assertThat(scheduler.batch(Long.MAX_VALUE).outcomes()).isEmpty();
  }

  @Test
  void outagesThatTheWorkerSurvivesAreNotDeaths() {
    assign(A, 5);
    Task task = start();
    for (int outage = 0; outage < 5; outage++) {
      scheduler.remove(Set.of(A));
      scheduler.finish(task, OUTCOME);
      assign(A, 5);
      task = next();
      assertThat(task.deaths()).isZero();
    }
  }

  @Test
  void deathsGatherOnTheRecordThatCausesThemAndNoOther() {
    int deaths = 0;
    while (!committed.getOrDefault(A, new Checkpoint(0, 0)).equals(new Checkpoint(7, 4))) {
      scheduler = new PartitionScheduler(4, false);
      assign(A, 10);
      assign(B, 1000);
      runUntilStarting(A, 7);
      deaths++;
      assertThat(committed.get(B).claims()).isLessThanOrEqualTo(PartitionQueue.SUSPECT_DEATHS + 1);
    }
    assertThat(deaths).as("four, and one before it was first in line").isEqualTo(5);
  }

  @Test
  void aSuspectIsChargedOnlyWhenAloneAndStaysAloneUntilItsCommit() {
    assign(B, 5);
    Task other = start();
    committed.put(A, new Checkpoint(0, PartitionQueue.SUSPECT_DEATHS));
    assign(A, 5);
    assertThat(start()).isNull();
    assertThat(committed.get(A).claims()).isEqualTo(PartitionQueue.SUSPECT_DEATHS);

    scheduler.finish(other, OUTCOME);
    commit();
    Task suspect = start();
    assertThat(suspect.alone()).isTrue();
    assertThat(committed.get(A).claims()).isEqualTo(PartitionQueue.SUSPECT_DEATHS + 1);
    scheduler.finish(suspect, OUTCOME);
    assertThat(next()).isNull();
    assertThat(start().alone()).isFalse();
    assertThat(committed).containsEntry(A, new Checkpoint(1, 1));
  }

  @Test
  void aSuspectThatWaitsForTheRegistryIsNotChargedAndBlocksNobody() {
    committed.put(A, new Checkpoint(0, PartitionQueue.SUSPECT_DEATHS));
    assign(A, 5);
    assign(B, 5);
    long before = System.nanoTime();
    scheduler.postpone(start(), PartitionQueue.Obstacle.REGISTRY);
    assertThat(scheduler.next(before)).isNull();
    commit();
    assertThat(scheduler.next(before).queue().partition()).isEqualTo(B);
    assertThat(committed.get(A).claims()).isEqualTo(PartitionQueue.SUSPECT_DEATHS);
  }

  @Test
  void aBatchPastItsCapacityCommitsOnlyAsFarAsItsOutcomes() {
    assign(A, 5);
    OutgoingRecord large = new OutgoingRecord.Result("s", new byte[0], new byte[100], List.of());
    RecordOutcome outcome = new RecordOutcome("t:0:0", List.of(large), () -> {});
    for (Task task = start(); task != null; task = next()) {
      scheduler.finish(task, outcome);
    }

    assertThat(scheduler.batch(10).outcomes()).hasSize(1);
    Batch part = scheduler.batch(250);
    assertThat(part.offsets().get(A).offset()).isEqualTo(2);
    scheduler.acknowledge(part.shares());
    assertThat(scheduler.batch(100).offsets().get(A).offset()).isEqualTo(3);
    assertThat(scheduler.batch(300).offsets().get(A).offset()).isEqualTo(5);
  }

  @Test
  void aRestartDropsUncommittedWorkAndIsNoDeath() {
    assign(A, 5);
    scheduler.finish(start(), OUTCOME);
    Task running = next();

    assertThat(scheduler.restart(running.queue(), true)).isZero();

    assign(A, 5);
    assertThat(running.isCancelled()).isTrue();
    assertThat(scheduler.batch(Long.MAX_VALUE).outcomes()).isEmpty();
    Task again = next();
    assertThat(again.deaths()).isZero();
    assertThat(again.isUndeliverable()).isTrue();
  }

  @Test
  void asksForAPauseWhenEnoughIsWaiting() {
    assign(A, 5000);
    assign(B, 5);
    assertThat(scheduler.full()).containsExactly(A);
  }

  private void runUntilStarting(TopicPartition partition, long offset) {
    while (true) {
      Task task = next();
      if (task == null) {
        commit();
      } else if (task.queue().partition().equals(partition) && task.record().offset() == offset) {
        return;
      } else {
        scheduler.finish(task, OUTCOME);
      }
    }
  }

  /** Gives the scheduler a partition of this length, from its committed offset on. */
  private void assign(TopicPartition partition, long length) {
    Checkpoint checkpoint = committed.getOrDefault(partition, Checkpoint.of(null));
    byte[] key = "p".getBytes(UTF_8);
    List<ConsumerRecord<byte[], byte[]>> records =
        LongStream.range(Math.max(0, checkpoint.offset()), length)
            .mapToObj(offset -> new ConsumerRecord<>("t", partition.partition(), offset, key, key))
            .toList();
    scheduler.add(new PartitionQueue(partition, new NoLineages()));
    scheduler.append(
        new ConsumerRecords<>(
            Map.of(partition, records), Map.of(partition, new OffsetAndMetadata(length))));
    scheduler.inherit(partition, checkpoint);
  }

  private Task next() {
    return scheduler.next(System.nanoTime());
  }

  /** The next task, once its claim has been committed. */
  private Task start() {
    assertThat(next()).isNull();
    commit();
    return next();
  }

  private void commit() {
    Batch batch = scheduler.batch(Long.MAX_VALUE);
    batch.offsets().forEach((partition, offset) -> committed.put(partition, Checkpoint.of(offset)));
    scheduler.acknowledge(batch.shares());
  }
}
