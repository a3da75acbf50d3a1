package io.panelmix.worker.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.avro.LineageMapping;
import io.panelmix.avro.RegistryUnavailableException;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.WireCodec;
import io.panelmix.avro.WireFormat;
import io.panelmix.metrics.Metrics;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.schema.PanelLineage;
import io.panelmix.summary.Continuity;
import io.panelmix.summary.Lineage;
import io.panelmix.summary.Summary;
import io.panelmix.worker.client.OutgoingRecord;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import io.panelmix.worker.process.OutcomeEncoder.Names;
import io.panelmix.worker.schedule.OversizedRecordFinder;
import io.panelmix.worker.schedule.PartitionQueue;
import io.panelmix.worker.schedule.RecordOutcome;
import io.panelmix.worker.schedule.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works out a record's outcome. Whatever is the record's own fault becomes a dead letter. */
public final class Processor {
  private static final Logger LOG = LoggerFactory.getLogger(Processor.class);

  /** The heap that a byte of a snapshot takes while it is decoded, roughly. */
  private static final long DECODING_FACTOR = 20;

  private final SnapshotAdmission admission;
  private final OutcomeEncoder encoder;
  private final WireCodec codec;
  private final Analyzer analyzer;
  private final MemoryGate memory;
  private final int fatalDeaths;

  public Processor(WorkerConfig configuration, Metrics metrics, Analyzer analyzer) {
    this.admission = new SnapshotAdmission(configuration);
    this.encoder = new OutcomeEncoder(configuration, metrics);
    this.codec = configuration.codec();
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
    encoder.prepare(WireFormat.V1);
    task.queue().lineages().restore();
    if (task.record() instanceof OversizedRecordFinder.Placeholder) {
      return encoder.deadLetter(task, Names.ofKey(null), Refusal.unreadable());
    }
    if (task.record().value() == null) {
      return forget(task);
    }
    Attempt attempt = new Attempt(task);
    if (task.deaths() >= fatalDeaths) {
      return attempt.refuse(Refusal.crashed(task.deaths()));
    }
    return task.superseded() ? attempt.refuse(Refusal.superseded()) : attempt.run();
  }

  private RecordOutcome forget(Task task) {
    byte[] key = task.record().key();
    if (key == null || key.length > OutcomeEncoder.LONGEST_KEY) {
      Refusal refusal =
          new Refusal(DeadLetterKind.INVALID, "a tombstone needs a panel id as its key");
      return encoder.deadLetter(task, Names.ofKey(key), refusal);
    }
    return encoder.tombstone(task, task.queue().lineages().put(new String(key, UTF_8), null));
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
        encoder.prepare(format);
        byte[] storedLineage = task.queue().lineages().get(snapshot.panelId());
        return memory.within(
            heapFor(snapshot), task::isCancelled, () -> compute(snapshot, storedLineage));
      } catch (RegistryUnavailableException | KafkaException e) {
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
      return admission.admit(decoded, task);
    }

    private RecordOutcome compute(Snapshot snapshot, byte @Nullable [] storedLineage) {
      long start = System.nanoTime();
      Result result = analyzer.analyze(snapshot, task::isCancelled);
      Lineage previous = storedLineage == null ? null : lineageIn(storedLineage);
      Summary summary =
          previous == null ? result.summary() : Continuity.link(previous, result.summary());
      List<OutgoingRecord> outputs =
          new ArrayList<>(encoder.encode(snapshot, new Result(summary, result.draws()), format));
      byte[] next =
          WireCodec.singleObject(
              LineageMapping.toRecord(
                  Lineage.of(snapshot.snapshotId(), summary), snapshot.panelId()));
      // Last, so that a snapshot that fails leaves the lineage as it was.
      outputs.add(task.queue().lineages().put(snapshot.panelId(), next));
      Duration processing = Duration.ofNanos(System.nanoTime() - start);
      return encoder.summarized(task, names, outputs, summary, processing);
    }

    private @Nullable Lineage lineageIn(byte[] storedLineage) {
      try {
        return LineageMapping.fromRecord(codec.decode(storedLineage, PanelLineage.class));
      } catch (InvalidInputException e) {
        LOG.atWarn()
            .addKeyValue("source", task.source())
            .addKeyValue("cause", e.getMessage())
            .log("The panel's lineage cannot be read, so its cluster ids start afresh");
        return null;
      }
    }
  }

  /** Published draws are held a second time, encoded, at a byte for each label. */
  private static long heapFor(Snapshot snapshot) {
    long labels = (long) snapshot.panel().seriesCount() * snapshot.settings().draws();
    return PanelMix.memoryBytes(snapshot.panel(), snapshot.settings())
        + (snapshot.publishDraws() ? labels : 0);
  }
}
