package io.panelmix.stream.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes one value in the present format. */
final class ByteWriter {
  static final byte FORMAT = 1;

  private static final int LONGEST_NUMBER = 10;

  private byte[] bytes = new byte[128];
  private int size;
  private final Map<String, Integer> codes = new HashMap<>();

  ByteWriter() {
    bytes[size++] = FORMAT;
  }

  /** As a zigzag varint. */
  ByteWriter number(long value) {
    reserve(LONGEST_NUMBER);
    long rest = (value << 1) ^ (value >> 63);
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  ByteWriter truth(boolean value) {
    return number(value ? 1 : 0);
  }

  ByteWriter bytes(byte[] value) {
    number(value.length).reserve(value.length);
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
    return this;
  }

  /** A state's number within this value, followed by its name the first time; -1 for null. */
  ByteWriter state(@Nullable String name) {
    if (name == null) {
      return number(-1);
    }
    int next = codes.size();
    Integer code = codes.putIfAbsent(name, next);
    return code == null ? number(next).bytes(name.getBytes(UTF_8)) : number(code);
  }

  byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }
}
