package io.panelmix.stream.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;

/**
 * The panel, a hash of the entity's id, and that id. A store keeps keys in order, so the first
 * entities of a panel in it are a random sample that stays the same.
 */
public record EntityKey(Bytes bytes) {
  private static final int PANEL_AT = 1 + Short.BYTES;

  public static EntityKey of(String panel, String entity) {
    byte[] start = startOf(panel).get();
    byte[] id = entity.getBytes(UTF_8);
    ByteBuffer key = ByteBuffer.allocate(start.length + Long.BYTES + id.length);
    return of(key.put(start).putLong(StableHash.of(id)).put(id).array());
  }

  public static EntityKey of(byte[] bytes) {
    return new EntityKey(Bytes.wrap(bytes));
  }

  /** Before every key of the panel. */
  public static Bytes startOf(String panel) {
    byte[] id = panel.getBytes(UTF_8);
    ByteBuffer key = ByteBuffer.allocate(PANEL_AT + id.length);
    return Bytes.wrap(key.put(KeyKind.ENTITY.tag()).putShort((short) id.length).put(id).array());
  }

  /** After every key of the panel, since a hash is not negative. */
  public static Bytes endOf(String panel) {
    return KeyKind.join(startOf(panel).get(), new byte[] {(byte) 0xff});
  }

  public String panel() {
    return new String(bytes.get(), PANEL_AT, hashAt() - PANEL_AT, UTF_8);
  }

  public long hash() {
    return ByteBuffer.wrap(bytes.get()).getLong(hashAt());
  }

  public String entity() {
    int start = hashAt() + Long.BYTES;
    return new String(bytes.get(), start, bytes.get().length - start, UTF_8);
  }

  /**
   * The remainder has next to no bearing on the order, so each shard holds its share of a sample.
   */
  public int shard(int shards) {
    return (int) (hash() % shards);
  }

  private int hashAt() {
    return PANEL_AT + ByteBuffer.wrap(bytes.get()).getShort(1);
  }
}
