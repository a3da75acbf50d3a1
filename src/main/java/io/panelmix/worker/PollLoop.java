package io.panelmix.worker;

import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Feeds the board and commits from it. Rebalances and commits share this one thread, so a commit
 * never names a partition that has been taken away: the broker checks membership, not ownership.
 */
final class PollLoop implements ConsumerRebalanceListener {
  private static final Logger LOG = LoggerFactory.getLogger(PollLoop.class);
  private static final Duration BUSY_POLL = Duration.ofMillis(50);
  private static final Duration IDLE_POLL = Duration.ofMillis(250);

  private final Consumer<byte[], byte[]> consumer;
  private final Board board;
  private final Committer committer;
  private final StateLog stateLog;

  PollLoop(Consumer<byte[], byte[]> consumer, Board board, Committer committer, StateLog stateLog) {
    this.consumer = consumer;
    this.board = board;
    this.committer = committer;
    this.stateLog = stateLog;
  }

  void step() {
    pauseFullLanes();
    board.append(consumer.poll(board.isIdle() ? IDLE_POLL : BUSY_POLL));
    committer.commitIfDue();
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    for (TopicPartition partition : partitions) {
      board.add(new Lane(partition, new PanelStates(stateLog, partition.partition())));
    }
    log("Partitions assigned", partitions);
  }

  /** They are still ours until this returns, so finished work and the claims can be committed. */
  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
    if (board.partitions().stream().anyMatch(partitions::contains)) {
      board.release(partitions);
      try {
        committer.commit();
      } finally {
        board.remove(partitions);
      }
      log("Partitions given up", partitions);
    }
  }

  @Override
  public void onPartitionsLost(Collection<TopicPartition> partitions) {
    board.remove(partitions);
    log("Partitions lost; their uncommitted work is dropped", partitions);
  }

  private void pauseFullLanes() {
    Set<TopicPartition> full = board.full();
    Set<TopicPartition> paused = consumer.paused();
    if (!full.equals(paused)) {
      Set<TopicPartition> drained = new HashSet<>(paused);
      drained.removeAll(full);
      consumer.resume(drained);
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
