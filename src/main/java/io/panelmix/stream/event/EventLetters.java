package io.panelmix.stream.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.analysis.PanelMix;
import io.panelmix.panel.UserText;
import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DeadLetterHeader;
import io.panelmix.stream.format.Output;
import io.panelmix.stream.instance.Instance;
import io.panelmix.stream.meter.StreamMeters;
import io.panelmix.worker.client.PanelHeaders;
import io.panelmix.worker.client.ValueSlices;
import io.panelmix.worker.config.ConfigKey;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes the dead letters of events. */
final class EventLetters {
  private static final Logger LOG = LoggerFactory.getLogger(EventLetters.class);
  private static final int LONGEST_REASON = 500;

  /** A wrong field name spoils every event, and must not flood the log. */
  private static final long MILLIS_BETWEEN_WARNINGS = 10_000;

  private final Instance instance;
  private final String topic;
  private long warnedAt;

  EventLetters(Instance instance) {
    this.instance = instance;
    topic = instance.settings().get(ConfigKey.DEAD_LETTERS_TOPIC);
  }

  void send(
      Record<byte[], byte[]> record,
      EventReader.Refusal refusal,
      ProcessorContext<byte[], Output> context) {
    RecordMetadata place = context.recordMetadata().orElseThrow();
    String source = ValueSlices.source(place.topic(), place.partition(), place.offset());
    String reason =
        UserText.printable(
            UserText.shortened(String.valueOf(refusal.getMessage()), LONGEST_REASON));
    long now = context.currentSystemTimeMs();
    DeadLetter letter =
        new DeadLetter(
            place.topic(),
            place.partition(),
            place.offset(),
            Instant.ofEpochMilli(record.timestamp()),
            wrap(record.key()),
            wrap(record.value()),
            marked(record.headers().toArray()),
            refusal.kind,
            reason,
            instance.settings().panelId(),
            null,
            1,
            Instant.ofEpochMilli(now),
            PanelMix.version());
    byte[] key = source.getBytes(UTF_8);
    Record<byte[], Output> output =
        Output.to(Output.Route.DEAD_LETTERS, fitted(letter, key)).keyed(key, context);
    output.headers().add(PanelHeaders.of(PanelHeaders.SOURCE, source));
    context.forward(output);
    instance.meters().count(StreamMeters.Count.DEAD_LETTER);
    if (now - warnedAt >= MILLIS_BETWEEN_WARNINGS) {
      warnedAt = now;
      LOG.atWarn()
          .addKeyValue("source", source)
          .addKeyValue("kind", refusal.kind)
          .addKeyValue("reason", reason)
          .log("An event became a dead letter; 'panelmix dead-letters' lists them all");
    }
  }

  private byte[] fitted(DeadLetter letter, byte[] key) {
    byte[] value = instance.codec().encode(letter, topic);
    if (value.length <= ValueSlices.room(instance.layout().letterLimit(), key)) {
      return value;
    }
    letter.setKey(null);
    letter.setValue(null);
    letter.setHeaders(marked());
    letter.setReason(letter.getReason() + " (too large to copy; it stays in its topic)");
    return instance.codec().encode(letter, topic);
  }

  /** The mark keeps a replay from sending the event to the workers. */
  private static List<DeadLetterHeader> marked(Header... headers) {
    return Stream.concat(
            Stream.of(headers).filter(header -> !header.key().equals(PanelHeaders.EVENT)),
            Stream.of(PanelHeaders.of(PanelHeaders.EVENT, true)))
        .map(header -> new DeadLetterHeader(header.key(), wrap(header.value())))
        .toList();
  }

  private static @Nullable ByteBuffer wrap(byte @Nullable [] bytes) {
    return bytes == null ? null : ByteBuffer.wrap(bytes);
  }
}
