package io.panelmix.worker.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.avro.SchemaHeaders;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** The Kafka headers of panelmix, whose values are ASCII, and how headers are read. */
public final class PanelHeaders {
  public static final String PREFIX = "panelmix.";

  /** On every result: the place of the record that it answers. */
  public static final String SOURCE = PREFIX + "source";

  private PanelHeaders() {}

  public static Header of(String name, Object value) {
    return new RecordHeader(name, value.toString().getBytes(UTF_8));
  }

  /** The last value of a header; empty if there is none. */
  public static String text(ConsumerRecord<?, ?> record, String name) {
    byte[] value = bytes(record, name);
    return value == null ? "" : new String(value, UTF_8);
  }

  /** The value, with its schema named in its own bytes if a header named it. */
  public static byte[] framed(ConsumerRecord<?, ?> record, byte[] value) {
    return SchemaHeaders.framed(value, name -> bytes(record, name));
  }

  private static byte @Nullable [] bytes(ConsumerRecord<?, ?> record, String name) {
    Header header = record.headers().lastHeader(name);
    return header == null ? null : header.value();
  }
}
