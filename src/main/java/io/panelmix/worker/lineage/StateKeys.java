package io.panelmix.worker.lineage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.worker.client.PanelHeaders;
import java.nio.ByteBuffer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The keys of the state topic, and the header that names a record's writer. A panel's key is its
 * id. Its guard key has one more byte before the id, which UTF-8 never uses.
 */
final class StateKeys {
  static final String WRITER = PanelHeaders.PREFIX + "writer";

  private static final byte GUARD = (byte) 0xFF;

  private StateKeys() {}

  static byte[] guardOf(String panelId) {
    byte[] id = panelId.getBytes(UTF_8);
    return ByteBuffer.allocate(1 + id.length).put(GUARD).put(id).array();
  }

  static boolean isGuard(ConsumerRecord<byte[], ?> record) {
    return record.key().length > 0 && record.key()[0] == GUARD;
  }

  static String panelOf(ConsumerRecord<byte[], ?> record) {
    int start = isGuard(record) ? 1 : 0;
    return new String(record.key(), start, record.key().length - start, UTF_8);
  }

  static String writerOf(ConsumerRecord<?, ?> record) {
    return PanelHeaders.text(record, WRITER);
  }
}
