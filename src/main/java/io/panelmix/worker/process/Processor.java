package io.panelmix.worker.process;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.avro.RegistryUnavailableException;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.WireFormat;
import io.panelmix.metrics.Metrics;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.worker.client.KafkaUnavailableException;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import io.panelmix.worker.lineage.Arrival;
import io.panelmix.worker.process.OutcomeEncoder.Names;
import io.panelmix.worker.schedule.OversizedRecordFinder;
import io.panelmix.worker.schedule.PartitionQueue;
import io.panelmix.worker.schedule.RecordOutcome;
import io.panelmix.worker.schedule.Task;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works out a record's outcome. Whatever is the record's own fault becomes a dead letter. */
public final class Processor {
  private static final Logger LOG = LoggerFactory.getLogger(Processor.class);

  /** The heap that a byte of a snapshot takes while it is decoded, roughly. */
  private static final long DECODING_FACTOR = 20;

  private final SnapshotAdmission admission;
  private final OutcomeEncoder encoder;
  private final PanelUpdates updates;
  private final Analyzer analyzer;
  private final MemoryGate memory;
  private final int fatalDeaths;

  public Processor(WorkerConfig configuration, Metrics metrics, Analyzer analyzer) {
    this.admission = new SnapshotAdmission(configuration);
    this.encoder = new OutcomeEncoder(configuration, metrics);
    this.updates = new PanelUpdates(configuration, encoder);
    this.analyzer = analyzer;
    this.memory = new MemoryGate(configuration.memoryBytes());
    this.fatalDeaths = PartitionQueue.SUSPECT_DEATHS + configuration.get(ConfigKey.CRASH_ATTEMPTS);
    metrics.watch(Metrics.Level.RESERVED_MEMORY, memory::reserved);
  }

  /**
   * The outcome.
   *
   * @throws RegistryUnavailableException if the task must wait for the registry
   * @throws KafkaException if it must wait for the lineages of its panels
   * @throws CancellationException if its Kafka partition was given up
   * @throws OutOfMemoryError if the heap ran out while other tasks were using it too
   */
  RecordOutcome process(Task task) {
    updates.prepare(WireFormat.V1);
    task.queue().lineages().restore();
    if (task.record() instanceof OversizedRecordFinder.Placeholder) {
      return encoder.deadLetter(task, Names.ofKey(null), Refusal.unreadable());
    }
    if (task.record().value() == null) {
      return updates.delete(task);
    }
    Attempt attempt = new Attempt(task);
    if (task.deaths() >= fatalDeaths) {
      return attempt.refuse(Refusal.crashed(task.deaths()));
    }
    return task.isUndeliverable() ? attempt.refuse(Refusal.undeliverable()) : attempt.run();
  }

  /** One go at one snapshot. It remembers the names that it has learnt, for a dead letter. */
  private final class Attempt {
    private final Task task;
    private Names names;

    /** A snapshot is answered in its own format. */
    private WireFormat format = WireFormat.V1;

    Attempt(Task task) {
      this.task = task;
      this.names = Names.ofKey(task.record().key());
    }

    RecordOutcome run() {
      try {
        long decoding = DECODING_FACTOR * task.record().value().length;
        Snapshot snapshot = memory.within(decoding, task::isCancelled, this::read);
        if (isSuperseded(snapshot)) {
          return refuse(Refusal.superseded());
        }
        updates.prepare(format);
        task.queue().underWay();
        return memory.within(heapFor(snapshot), task::isCancelled, () -> compute(snapshot));
      } catch (RegistryUnavailableException | KafkaException | KafkaUnavailableException e) {
        throw e;
      } catch (OutOfMemoryError e) {
        if (!task.alone()) {
          throw e;
        }
        return refuse(Refusal.outOfHeap());
      } catch (RuntimeException | StackOverflowError e) {
        return refuse(e);
      }
    }

    RecordOutcome refuse(Refusal refusal) {
      return encoder.deadLetter(task, names, refusal);
    }

    private RecordOutcome refuse(Throwable fault) {
      if (task.isCancelled()) {
        throw new CancellationException("the Kafka partition was given up");
      }
      Refusal refusal = Refusal.of(fault);
      if (refusal.kind() == DeadLetterKind.FAILED) {
        LOG.atError().addKeyValue("source", task.source()).setCause(fault).log("A snapshot failed");
      }
      return refuse(refusal);
    }

    private Snapshot read() {
      SpecificRecordBase decoded = admission.decode(task.record());
      names = Names.of(decoded);
      format = WireFormat.of(decoded.getSchema());
      return admission.admit(decoded, task.record(), task.threads());
    }

    /** A snapshot that would only be late, or be refused unread, is no reason to skip this one. */
    private boolean isSuperseded(Snapshot snapshot) {
      Arrival own = Arrival.ofSnapshot(task.record(), snapshot.time());
      for (ConsumerRecord<byte[], byte[]> later : task.later()) {
        try {
          long decoding = DECODING_FACTOR * later.value().length;
          Snapshot rival =
              memory.within(
                  decoding,
                  task::isCancelled,
                  () -> admission.admit(admission.decode(later), later, 1));
          if (!Arrival.ofSnapshot(later, rival.time()).isLateAfter(own)) {
            return true;
          }
        } catch (InvalidInputException refused) {
          // It gets its dead letter in its turn.
        }
      }
      return false;
    }

    private RecordOutcome compute(Snapshot snapshot) {
      long start = System.nanoTime();
      Result result = analyzer.analyze(snapshot, task::isCancelled);
      return updates.summarize(
          task, snapshot, format, result, Duration.ofNanos(System.nanoTime() - start));
    }
  }

  /** Published draws are held a second time, encoded, at a byte for each label. */
  private static long heapFor(Snapshot snapshot) {
    long labels = (long) snapshot.panel().seriesCount() * snapshot.settings().draws();
    return PanelMix.memoryBytes(snapshot.panel(), snapshot.settings())
        + (snapshot.publishDraws() ? labels : 0);
  }
}
