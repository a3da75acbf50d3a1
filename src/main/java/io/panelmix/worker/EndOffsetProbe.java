package io.panelmix.worker;

import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks Kafka now and then where the assigned Kafka partitions end, without waiting for the answer.
 * The consumer cannot tell: it fetches nothing for a paused partition.
 */
public final class EndOffsetProbe {
  private static final Logger LOG = LoggerFactory.getLogger(EndOffsetProbe.class);
  private static final Duration INTERVAL = Duration.ofSeconds(2);
  private static final Duration SILENCE = Duration.ofSeconds(10);

  private final KafkaConnection connection;
  private @Nullable Future<Map<TopicPartition, Long>> question;
  private boolean wasAnswering = true;
  private long askedAt = System.nanoTime();
  private volatile long answeredAt = System.nanoTime();
  private volatile Map<TopicPartition, Long> endOffsets = Map.of();

  public EndOffsetProbe(KafkaConnection connection) {
    this.connection = connection;
  }

  public void tick(Set<TopicPartition> partitions) {
    long now = System.nanoTime();
    if (question == null && now - askedAt >= INTERVAL.toNanos()) {
      question = connection.endOffsets(partitions);
      askedAt = now;
    } else if (question != null && question.isDone()) {
      try {
        endOffsets = ClientFaults.await(question);
        answeredAt = now;
      } catch (KafkaException unanswered) {
        // The silence itself is the finding: see isAnswering.
      }
      question = null;
    }
    if (wasAnswering != isAnswering()) {
      wasAnswering = !wasAnswering;
      LOG.warn(wasAnswering ? "Kafka answers again" : "Kafka does not answer; waiting for it");
    }
  }

  public boolean isAnswering() {
    return System.nanoTime() - answeredAt < SILENCE.toNanos();
  }

  Map<TopicPartition, Long> endOffsets() {
    return endOffsets;
  }
}
