package io.panelmix.worker;

import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.commit.Committer;
import io.panelmix.worker.lineage.PanelLineages;
import io.panelmix.worker.schedule.OversizedRecordFinder;
import io.panelmix.worker.schedule.PartitionQueue;
import io.panelmix.worker.schedule.PartitionScheduler;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Feeds the scheduler and commits from it. Rebalances and commits share this one thread, so a
 * commit never names a partition that has been taken away: the broker checks membership, not
 * ownership.
 */
final class PollLoop implements ConsumerRebalanceListener {
  private static final Logger LOG = LoggerFactory.getLogger(PollLoop.class);
  private static final Duration BUSY_POLL = Duration.ofMillis(50);
  private static final Duration IDLE_POLL = Duration.ofMillis(250);
  private static final int RECORDS_PER_STEP = 500;

  private final Consumer<byte[], byte[]> consumer;
  private final PartitionScheduler scheduler;
  private final Committer committer;
  private final IntFunction<PanelLineages> lineages;
  private final OffsetResets resets;
  private final OversizedRecordFinder oversized;

  PollLoop(
      Consumer<byte[], byte[]> consumer,
      PartitionScheduler scheduler,
      Committer committer,
      IntFunction<PanelLineages> lineages,
      OffsetResets resets,
      OversizedRecordFinder oversized) {
    this.consumer = consumer;
    this.scheduler = scheduler;
    this.committer = committer;
    this.lineages = lineages;
    this.resets = resets;
    this.oversized = oversized;
  }

  void step() {
    boolean more = poll(scheduler.isIdle() ? IDLE_POLL : BUSY_POLL);
    for (int taken = 1; more && taken < RECORDS_PER_STEP; taken++) {
      more = poll(Duration.ZERO);
    }
    committer.commitIfDue();
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    for (TopicPartition partition : partitions) {
      scheduler.add(new PartitionQueue(partition, lineages.apply(partition.partition())));
    }
    log("Partitions assigned", partitions);
  }

  /** They are still ours until this returns, so finished work and the claims can be committed. */
  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
    if (scheduler.partitions().stream().anyMatch(partitions::contains)) {
      scheduler.release(partitions);
      try {
        committer.commit();
      } finally {
        scheduler.remove(partitions);
      }
      log("Partitions given up", partitions);
    }
  }

  @Override
  public void onPartitionsLost(Collection<TopicPartition> partitions) {
    scheduler.remove(partitions);
    log("Partitions lost; their uncommitted work is dropped", partitions);
  }

  /** Whether a record came. */
  private boolean poll(Duration timeout) {
    pauseFullQueues();
    try {
      ConsumerRecords<byte[], byte[]> records = fetch(timeout);
      scheduler.append(records);
      return !records.isEmpty();
    } catch (OutOfMemoryError e) {
      passOverOversized(e);
    } catch (KafkaException e) {
      if (!ClientFaults.passesInPoll(e)) {
        throw e;
      }
      LOG.atWarn()
          .addKeyValue("cause", ClientFaults.describe(e))
          .log("A poll failed and will be tried again");
    }
    return false;
  }

  private ConsumerRecords<byte[], byte[]> fetch(Duration timeout) {
    try {
      return consumer.poll(timeout);
    } catch (InvalidOffsetException e) {
      return new ConsumerRecords<>(Map.of(), resets.recover(consumer, e));
    }
  }

  /** While computations fill the heap, no record can fairly be blamed. */
  private void passOverOversized(OutOfMemoryError failure) {
    List<OversizedRecordFinder.Placeholder> culprits =
        oversized.find(consumer, scheduler.partitions());
    if (culprits.isEmpty() || (scheduler.running() > 0 && !oversized.hasRoomForASoundRecord())) {
      throw failure;
    }
    for (OversizedRecordFinder.Placeholder culprit : culprits) {
      TopicPartition partition = new TopicPartition(culprit.topic(), culprit.partition());
      OffsetAndMetadata next = new OffsetAndMetadata(culprit.offset() + 1);
      scheduler.append(
          new ConsumerRecords<>(Map.of(partition, List.of(culprit)), Map.of(partition, next)));
      consumer.seek(partition, next);
    }
  }

  /** Only the scheduler's partitions are named: the consumer may drop any other at any moment. */
  private void pauseFullQueues() {
    Set<TopicPartition> full = scheduler.full();
    Set<TopicPartition> paused = new HashSet<>(consumer.paused());
    paused.retainAll(scheduler.partitions());
    if (!full.equals(paused)) {
      paused.removeAll(full);
      consumer.resume(paused);
      consumer.pause(full);
    }
  }

  private static void log(String event, Collection<TopicPartition> partitions) {
    if (!partitions.isEmpty()) {
      LOG.atInfo()
          .addKeyValue(
              "partitions", partitions.stream().map(TopicPartition::partition).sorted().toList())
          .log(event);
    }
  }
}
