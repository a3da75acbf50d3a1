package io.panelmix.avro;

import java.nio.ByteBuffer;

/** Steps through Avro's binary encoding, and believes no length that the bytes cannot back. */
final class Cursor {
  private final byte[] bytes;
  private final int end;
  private int position;

  Cursor(byte[] bytes) {
    this(bytes, 0, bytes.length);
  }

  private Cursor(byte[] bytes, int position, int end) {
    this.bytes = bytes;
    this.position = position;
    this.end = end;
  }

  byte[] array() {
    return bytes;
  }

  int position() {
    return position;
  }

  int remaining() {
    return end - position;
  }

  /** A view of the bytes that remain. */
  ByteBuffer buffer() {
    return ByteBuffer.wrap(bytes, position, remaining()).slice();
  }

  /** A zigzag varint. */
  long readLong() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      if (position == end) {
        throw new UndecodableException("the bytes end in the middle of a value");
      }
      byte next = bytes[position++];
      zigzag |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw new UndecodableException("a number is longer than 10 bytes");
  }

  int readInt() {
    long value = readLong();
    if (value != (int) value) {
      throw new UndecodableException("the number " + value + " does not fit an int");
    }
    return (int) value;
  }

  /** Passes over this many bytes, and gives a cursor over them. */
  Cursor take(long length) {
    int start = position;
    skip(length);
    return new Cursor(bytes, start, position);
  }

  void skip(long length) {
    if (length < 0 || length > remaining()) {
      throw new UndecodableException(
          "a value claims " + length + " bytes where " + remaining() + " remain");
    }
    position += (int) length;
  }
}
