package io.panelmix.worker.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.avro.Framing;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.WireCodec;
import io.panelmix.avro.WireFormat;
import io.panelmix.metrics.Metrics;
import io.panelmix.panel.UserText;
import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DeadLetterHeader;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.summary.Summary;
import io.panelmix.worker.client.OutgoingRecord;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import io.panelmix.worker.schedule.RecordOutcome;
import io.panelmix.worker.schedule.Task;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/** Encodes the three ends of a record: a summary, a tombstone or a dead letter. */
final class OutcomeEncoder {
  /** Longer than any panel id. A longer key could leave no room for a value. */
  private static final int LONGEST_KEY = 4096;

  private static final Logger LOG = LoggerFactory.getLogger(OutcomeEncoder.class);

  /** Within Kafka's default limit, so that each batch can be read by itself from any broker. */
  private static final int DRAW_BATCH_BYTES = 1_000_000;

  private static final int LONGEST_TEXT = 4096;

  private final WireCodec codec;
  private final Framing framing;
  private final String summaries;
  private final String draws;
  private final String deadLetters;
  private final ResultHeaders headers;
  private final Metrics metrics;

  /** The names that a record gives itself, as far as it could be read. */
  record Names(@Nullable String panelId, @Nullable String snapshotId) {
    static Names of(SpecificRecordBase snapshot) {
      return new Names(
          cut((CharSequence) snapshot.get("panelId")),
          cut((CharSequence) snapshot.get("snapshotId")));
    }

    static Names ofKey(byte @Nullable [] key) {
      return new Names(key == null ? null : cut(new String(key, UTF_8)), null);
    }
  }

  OutcomeEncoder(WorkerConfig configuration, Metrics metrics) {
    this.codec = configuration.codec();
    this.framing = configuration.get(ConfigKey.FRAMING);
    this.summaries = configuration.get(ConfigKey.SUMMARIES_TOPIC);
    this.draws = configuration.get(ConfigKey.DRAWS_TOPIC);
    this.deadLetters = configuration.get(ConfigKey.DEAD_LETTERS_TOPIC);
    this.headers = new ResultHeaders(configuration);
    this.metrics = metrics;
  }

  void prepare(WireFormat format) {
    codec.prepare(format.summaryType(), framing, summaries);
    codec.prepare(format.drawsType(), framing, draws);
    codec.prepare(DeadLetter.class, framing, deadLetters);
  }

  List<OutgoingRecord> draws(
      Snapshot snapshot, Result result, WireFormat format, List<Header> passed) {
    byte[] key = snapshot.panelId().getBytes(UTF_8);
    return snapshot.publishDraws()
        ? format.draws(snapshot, result, DRAW_BATCH_BYTES).stream()
            .map(batch -> output(draws, key, batch, passed))
            .toList()
        : List.of();
  }

  /** Null gives a tombstone. */
  OutgoingRecord summary(byte[] key, @Nullable SpecificRecord summary, List<Header> passed) {
    return output(summaries, key, summary, passed);
  }

  RecordOutcome summarized(
      Task task,
      Names names,
      List<OutgoingRecord> outputs,
      Summary summary,
      Duration processing,
      boolean late) {
    String source = task.source();
    return outcome(
        task,
        outputs,
        () -> {
          metrics.summarized(summary, processing);
          about(committed(late), source, names)
              .addKeyValue("guarantee", summary.guarantee())
              .addKeyValue("seconds", processing.toMillis() / 1000.0)
              .log("Summary published");
        });
  }

  RecordOutcome tombstone(Task task, List<OutgoingRecord> outputs, boolean known, boolean late) {
    String source = task.source();
    Names names = Names.ofKey(task.record().key());
    return outcome(
        task,
        outputs,
        () -> {
          metrics.tombstone();
          about(committed(late), source, names)
              .addKeyValue("known", known)
              .log("Tombstone passed on");
        });
  }

  RecordOutcome deadLetter(Task task, Names names, Refusal refusal) {
    String source = task.source();
    byte[] key = task.record().key();
    byte[] usableKey = key == null || key.length > LONGEST_KEY ? source.getBytes(UTF_8) : key;
    return outcome(
        task,
        List.of(encodeLetter(task, usableKey, letter(task, names, refusal), refusal)),
        () -> {
          metrics.deadLettered(refusal.kind());
          about(LOG.atWarn(), source, names)
              .addKeyValue("kind", refusal.kind())
              .addKeyValue("reason", UserText.printable(cut(refusal.reason())))
              .log("Dead letter published");
        });
  }

  /** Losing the copy of a value is better than dying on its record for ever. */
  private OutgoingRecord encodeLetter(Task task, byte[] key, DeadLetter letter, Refusal refusal) {
    List<Header> passed = headers.of(task, false);
    if (task.isUndeliverable()) {
      letter.setValue(null);
      letter.setHeaders(List.of());
    }
    try {
      return output(deadLetters, key, letter, passed);
    } catch (OutOfMemoryError e) {
      if (!task.alone()) {
        throw e;
      }
      letter.setValue(null);
      letter.setReason(cut(refusal.withoutValue().reason()));
      return output(deadLetters, key, letter, passed);
    }
  }

  private static DeadLetter letter(Task task, Names names, Refusal refusal) {
    ConsumerRecord<byte[], byte[]> record = task.record();
    DeadLetter letter = new DeadLetter();
    letter.setSourceTopic(record.topic());
    letter.setSourcePartition(record.partition());
    letter.setSourceOffset(record.offset());
    letter.setSourceTime(SnapshotAdmission.timeOf(record));
    letter.setKey(wrap(record.key()));
    letter.setValue(wrap(record.value()));
    letter.setHeaders(
        Arrays.stream(record.headers().toArray())
            .map(header -> new DeadLetterHeader(header.key(), wrap(header.value())))
            .toList());
    letter.setKind(refusal.kind());
    letter.setReason(cut(refusal.reason()));
    letter.setPanelId(names.panelId());
    letter.setSnapshotId(names.snapshotId());
    letter.setAttempts(task.deaths() + (refusal.kind() == DeadLetterKind.CRASHED ? 0 : 1));
    letter.setFailedAt(Instant.now());
    letter.setVersion(PanelMix.version());
    return letter;
  }

  /** The announcement does not hold on to the task, whose record may be large. */
  private RecordOutcome outcome(Task task, List<OutgoingRecord> outputs, Runnable announce) {
    Instant sent = SnapshotAdmission.timeOf(task.record());
    return new RecordOutcome(
        task.source(),
        outputs,
        () -> {
          announce.run();
          if (sent != null) {
            metrics.endToEnd(Duration.between(sent, Instant.now()));
          }
        });
  }

  private OutgoingRecord output(
      String topic, byte[] key, @Nullable SpecificRecord record, List<Header> passed) {
    byte[] value = record == null ? null : codec.encode(record, framing, topic);
    return new OutgoingRecord.Result(topic, key, value, passed);
  }

  /** Counts a late record, and begins the line of the log. */
  private LoggingEventBuilder committed(boolean late) {
    metrics.count(Metrics.Event.LATE, late ? 1 : 0);
    return late ? LOG.atWarn().addKeyValue("late", true) : LOG.atInfo();
  }

  private static LoggingEventBuilder about(LoggingEventBuilder event, String source, Names names) {
    return event
        .addKeyValue("source", source)
        .addKeyValue("panel", shown(names.panelId()))
        .addKeyValue("snapshot", shown(names.snapshotId()));
  }

  private static String shown(@Nullable String text) {
    return text == null ? "" : UserText.printable(text);
  }

  private static String cut(CharSequence text) {
    return UserText.shortened(text, LONGEST_TEXT);
  }

  private static @Nullable ByteBuffer wrap(byte @Nullable [] bytes) {
    return bytes == null ? null : ByteBuffer.wrap(bytes);
  }
}
