package io.panelmix.avro;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How Confluent's serializers name a schema: {@code 00} and a 4-byte id, or {@code 01} and a GUID.
 *
 * @param kind "id" or "guid", as in the registry's routes
 * @param length the bytes that it takes
 */
record SchemaReference(String kind, String name, int length) {
  static final int ID_LENGTH = 1 + Integer.BYTES;
  private static final int GUID_LENGTH = 1 + 2 * Long.BYTES;

  static SchemaReference ofId(int id) {
    return new SchemaReference("id", Integer.toString(id), ID_LENGTH);
  }

  static byte[] prefix(int id) {
    return ByteBuffer.allocate(ID_LENGTH).put((byte) 0).putInt(id).array();
  }

  /** The reference that these bytes begin with, if any. */
  static @Nullable SchemaReference startOf(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length >= ID_LENGTH && bytes[0] == 0) {
      return ofId(in.getInt(1));
    }
    if (bytes.length >= GUID_LENGTH && bytes[0] == 1) {
      UUID guid = new UUID(in.getLong(1), in.getLong(1 + Long.BYTES));
      return new SchemaReference("guid", guid.toString(), GUID_LENGTH);
    }
    return null;
  }

  boolean isGuid() {
    return length == GUID_LENGTH;
  }

  String route() {
    return "/schemas/" + kind + "s/" + name;
  }

  @Override
  public String toString() {
    return "schema " + kind + " " + name;
  }
}
