package io.panelmix.worker.lineage;

import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.KafkaUnavailableException;
import io.panelmix.worker.client.Topics;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What one worker knows of all panels' lineages. */
public final class LineageStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LineageStore.class);

  final LineageIndex index = new LineageIndex();
  final PanelHolds holds = new PanelHolds();
  final LineageLog log;

  private final Topics topics;
  private final AtomicInteger waiting = new AtomicInteger();

  public LineageStore(KafkaConnection connection) {
    topics = connection.topics();
    log = new LineageLog(connection, this::take);
  }

  /** For one spell of owning a partition of the snapshots. */
  public PanelLineages forPartition(int partition) {
    return new StoredLineages(this, partition);
  }

  /** Whether an open transaction, which has written these records, may commit. */
  public boolean mayCommit(List<ConsumerRecord<byte[], byte[]>> written) {
    return ConflictCheck.passes(written, log, holds);
  }

  /** The computed snapshots that wait because the state topic cannot be read. */
  public int waiting() {
    return waiting.get();
  }

  @Override
  public void close() {
    log.close();
  }

  void restore(int partition) {
    if (partition >= log.partitions()) {
      topics.widenState(partition + 1);
    }
    log.readAll();
  }

  /** Takes a committed record, from the log or from this worker's own transaction. */
  void take(ConsumerRecord<byte[], byte[]> record) {
    // One step, or a holder could find the record in the index and then be told that it is news.
    synchronized (holds) {
      if (StateKeys.isGuard(record) || index.add(record)) {
        holds.written(StateKeys.panelOf(record), StateKeys.writerOf(record));
      }
    }
  }

  /** Reads until it works, since giving up would waste a finished computation. */
  void persist(Runnable read, BooleanSupplier cancelled) {
    boolean failed = false;
    try {
      while (!cancelled.getAsBoolean()) {
        try {
          read.run();
          return;
        } catch (KafkaException | KafkaUnavailableException e) {
          if (ClientFaults.isLasting(e)) {
            throw e;
          }
          if (!failed && !cancelled.getAsBoolean()) {
            failed = true;
            waiting.incrementAndGet();
            LOG.atWarn()
                .addKeyValue("cause", ClientFaults.describe(e))
                .log("Waiting for the lineages of panels");
          }
          holds.pause();
        }
      }
      throw new CancellationException("the Kafka partition was given up");
    } finally {
      waiting.addAndGet(failed ? -1 : 0);
    }
  }
}
