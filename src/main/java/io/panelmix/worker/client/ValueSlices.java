package io.panelmix.worker.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a value that is too large for one record into slices, and joins them again. Slices come in
 * order, but those of different sources may be interleaved.
 */
public final class ValueSlices {
  private static final String SLICE_INDEX = PanelHeaders.PREFIX + "part";
  private static final String SLICE_COUNT = PanelHeaders.PREFIX + "parts";

  /** Covers the headers above, and Kafka's own for the record and its batch. */
  private static final int OVERHEAD = 512;

  private final Map<String, Unfinished> unfinished = new HashMap<>();
  private final BiConsumer<String, String> incomplete;

  /** The listener hears the key and the source of each value that lacks a slice, once. */
  ValueSlices(BiConsumer<String, String> incomplete) {
    this.incomplete = incomplete;
  }

  public static String source(String topic, int partition, long offset) {
    return topic + ":" + partition + ":" + offset;
  }

  /** Whether it needs no slices. */
  public static boolean fits(OutgoingRecord output, int recordLimit) {
    byte[] value = output.value();
    return value == null || value.length <= room(output, recordLimit);
  }

  public static List<ProducerRecord<byte[], byte[]>> split(OutgoingRecord output, int recordLimit) {
    byte[] value = output.value();
    if (value == null || fits(output, recordLimit)) {
      return List.of(record(output, value));
    }
    int room = room(output, recordLimit);
    int count = (value.length - 1) / room + 1;
    List<ProducerRecord<byte[], byte[]>> slices = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      int start = index * room;
      byte[] slice = Arrays.copyOfRange(value, start, start + Math.min(room, value.length - start));
      ProducerRecord<byte[], byte[]> record = record(output, slice);
      record
          .headers()
          .add(PanelHeaders.of(SLICE_INDEX, index))
          .add(PanelHeaders.of(SLICE_COUNT, count));
      slices.add(record);
    }
    return slices;
  }

  /** The bytes of a value that fit beside this key. */
  public static int room(int recordLimit, byte[] key) {
    return Math.max(OVERHEAD, recordLimit - OVERHEAD - key.length);
  }

  private static int room(OutgoingRecord output, int recordLimit) {
    return room(
        recordLimit - output.headers().stream().mapToInt(PanelHeaders::size).sum(), output.key());
  }

  /** The whole value, if this record is or completes one. */
  Optional<byte[]> join(ConsumerRecord<byte[], byte[]> record) {
    String key = record.key() == null ? "" : new String(record.key(), UTF_8);
    String source = PanelHeaders.text(record, PanelHeaders.SOURCE);
    String index = PanelHeaders.text(record, SLICE_INDEX);
    if (index.isEmpty() || index.equals("0")) {
      // The values of one key follow each other, so an earlier one is cut short.
      unfinished.values().stream()
          .filter(earlier -> earlier.key.equals(key))
          .forEach(Unfinished::report);
      unfinished.remove(source);
    }
    if (index.isEmpty()) {
      return Optional.of(record.value());
    }
    Unfinished value = unfinished.computeIfAbsent(source, absent -> new Unfinished(key, source));
    if (index.equals(Integer.toString(value.slices))) {
      value.bytes.writeBytes(record.value());
      value.slices++;
    } else {
      value.report();
    }
    if (PanelHeaders.text(record, SLICE_COUNT).equals(Integer.toString(value.slices))) {
      unfinished.remove(source);
      return Optional.of(value.bytes.toByteArray());
    }
    return Optional.empty();
  }

  /** Nothing more will come. */
  void end() {
    unfinished.values().forEach(Unfinished::report);
  }

  private static ProducerRecord<byte[], byte[]> record(
      OutgoingRecord output, byte @Nullable [] value) {
    return new ProducerRecord<>(output.topic(), null, output.key(), value, output.headers());
  }

  private final class Unfinished {
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    final String key;
    final String source;
    int slices;
    boolean reported;

    Unfinished(String key, String source) {
      this.key = key;
      this.source = source;
    }

    void report() {
      if (!reported) {
        reported = true;
        incomplete.accept(key, source);
      }
    }
  }
}
