package io.panelmix.worker.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.analysis.Result;
import io.panelmix.avro.LineageMapping;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.WireCodec;
import io.panelmix.avro.WireFormat;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.PanelLineage;
import io.panelmix.summary.Continuity;
import io.panelmix.summary.Lineage;
import io.panelmix.summary.Summary;
import io.panelmix.worker.client.OutgoingRecord;
import io.panelmix.worker.config.WorkerConfig;
import io.panelmix.worker.lineage.Arrival;
import io.panelmix.worker.lineage.PanelTurn;
import io.panelmix.worker.process.OutcomeEncoder.Names;
import io.panelmix.worker.schedule.RecordOutcome;
import io.panelmix.worker.schedule.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns a computed snapshot or a tombstone into its outcome, in the light of its panel's lineage.
 */
final class PanelUpdates {
  private static final Logger LOG = LoggerFactory.getLogger(PanelUpdates.class);

  private final OutcomeEncoder encoder;
  private final CurrentRecords current;
  private final ResultHeaders headers;
  private final WireCodec codec;

  PanelUpdates(WorkerConfig configuration, OutcomeEncoder encoder) {
    this.encoder = encoder;
    current = new CurrentRecords(configuration);
    headers = new ResultHeaders(configuration);
    codec = configuration.codec();
  }

  /** Does what needs the registry ahead of time, so that an outage never wastes a computation. */
  void prepare(WireFormat format) {
    encoder.prepare(format);
    current.prepare(format);
  }

  RecordOutcome summarize(
      Task task, Snapshot snapshot, WireFormat format, Result result, Duration processing) {
    Arrival arrival = Arrival.ofSnapshot(task.record(), snapshot.time());
    try (PanelTurn turn =
        task.queue().lineages().open(snapshot.panelId(), arrival, task::isCancelled)) {
      Lineage previous = lineageIn(turn, task);
      Summary summary =
          previous == null ? result.summary() : Continuity.link(previous, result.summary());
      Result linked = new Result(summary, result.draws());
      byte[] key = snapshot.panelId().getBytes(UTF_8);
      List<Header> passed = headers.of(task, turn.isLate());
      SpecificRecord record = format.summary(snapshot, summary);
      if (previous != null && LineageMapping.isSample(previous)) {
        // Every series outside the sample would seem to have joined.
        record.put(record.getSchema().getField("changes").pos(), null);
      }
      List<OutgoingRecord> outputs =
          new ArrayList<>(encoder.draws(snapshot, linked, format, passed));
      outputs.add(encoder.summary(key, record, passed));
      PanelTurn.Change change;
      if (turn.isLate()) {
        change = reserveIds(turn, snapshot.panelId(), previous, summary);
      } else {
        outputs.addAll(current.summary(key, record, passed));
        if (current.asksForModel(task)) {
          outputs.add(current.model(snapshot, linked, passed));
        }
        Lineage next = Lineage.of(snapshot.snapshotId(), summary);
        change =
            turn.replace(
                LineageMapping.toRecord(next, snapshot.panelId()), current.asksForModel(task));
      }
      Names names = new Names(snapshot.panelId(), snapshot.snapshotId());
      return with(
          change, encoder.summarized(task, names, outputs, summary, processing, turn.isLate()));
    }
  }

  RecordOutcome delete(Task task) {
    byte[] key = task.record().key();
    String panelId = key == null ? "" : new String(key, UTF_8);
    if (!Snapshot.isPanelId(panelId) || !Arrays.equals(key, panelId.getBytes(UTF_8))) {
      return refuseKey(task);
    }
    try (PanelTurn turn =
        task.queue()
            .lineages()
            .open(panelId, Arrival.ofTombstone(task.record()), task::isCancelled)) {
      // Such a key is far more likely an id in a serializer's framing than the id itself.
      if (!turn.isKnown() && panelId.chars().anyMatch(Character::isISOControl)) {
        return refuseKey(task);
      }
      byte[] id = panelId.getBytes(UTF_8);
      List<Header> passed = headers.of(task, turn.isLate());
      List<OutgoingRecord> outputs = new ArrayList<>(List.of(encoder.summary(id, null, passed)));
      if (!turn.isLate()) {
        outputs.addAll(current.deletion(id, turn.hasModel() || current.asksForModel(task), passed));
      }
      PanelTurn.Change change = turn.isLate() ? PanelTurn.Change.NONE : turn.replace(null, false);
      return with(change, encoder.tombstone(task, outputs, turn.isKnown(), turn.isLate()));
    }
  }

  private RecordOutcome refuseKey(Task task) {
    return encoder.deadLetter(task, Names.ofKey(task.record().key()), Refusal.notAPanelId());
  }

  /**
   * A cluster that only a late summary has keeps its id, so that no later cluster can mean it too.
   */
  private static PanelTurn.Change reserveIds(
      PanelTurn turn, String panelId, @Nullable Lineage current, Summary late) {
    if (current == null || late.nextClusterId() <= current.nextClusterId()) {
      return PanelTurn.Change.NONE;
    }
    PanelLineage record = LineageMapping.toRecord(current, panelId);
    record.setNextClusterId(late.nextClusterId());
    return turn.amend(record);
  }

  private static RecordOutcome with(PanelTurn.Change change, RecordOutcome outcome) {
    Runnable announce = outcome.announce();
    RecordOutcome whole =
        new RecordOutcome(
            outcome.source(),
            Stream.concat(outcome.outputs().stream(), change.records().stream()).toList(),
            () -> {
              change.committed();
              announce.run();
            });
    // Last, so that a snapshot that fails leaves the lineage as it was.
    change.propose();
    return whole;
  }

  private @Nullable Lineage lineageIn(PanelTurn turn, Task task) {
    byte[] stored = turn.lineage();
    try {
      return stored == null
          ? null
          : LineageMapping.fromRecord(codec.decode(stored, PanelLineage.class));
    } catch (InvalidInputException e) {
      LOG.atWarn()
          .addKeyValue("source", task.source())
          .addKeyValue("cause", e.getMessage())
          .log("The panel's lineage cannot be read, so its cluster ids start afresh");
      return null;
    }
  }
}
