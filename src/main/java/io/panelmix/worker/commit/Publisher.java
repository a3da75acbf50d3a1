package io.panelmix.worker.commit;

import io.panelmix.worker.schedule.Batch;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.common.KafkaException;

/** Publishes a batch and commits its offsets, all or nothing. */
public interface Publisher {
  /** How an attempt ended, if that is known. */
  enum Verdict {
    COMMITTED,
    /** Aborted, because another worker is changing one of its panels or has done so. */
    CONFLICT,
    /** Not begun, because its one outcome has shown that it outlasts the longest transaction. */
    UNDELIVERABLE
  }

  /**
   * Commits the batch as this member of the group.
   *
   * @throws KafkaException if it failed, or if that is not known
   */
  Verdict commit(Batch batch, ConsumerGroupMetadata group);

  /** Once this returns, every earlier batch is either committed or never will be. */
  void settle();

  /** The bytes that the next batch should stay within. */
  default long capacity() {
    return Long.MAX_VALUE;
  }
}
