package io.panelmix.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileConstants;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericContainer;
import org.apache.avro.io.BinaryData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;

/** Writes Avro's encoding piece by piece, so that tests can lie in it. */
final class Bytes {
  private static final byte[] SYNC = "0123456789abcdef".getBytes(UTF_8);

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  Bytes numbers(long... values) {
    byte[] buffer = new byte[10];
    for (long value : values) {
      out.write(buffer, 0, BinaryData.encodeLong(value, buffer, 0));
    }
    return this;
  }

  Bytes raw(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  Bytes text(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return numbers(bytes.length).raw(bytes);
  }

  byte[] toArray() {
    return out.toByteArray();
  }

  /** A container whose one block is said to be one record. */
  static byte[] container(String schema, String codec, byte[] block) {
    Bytes bytes = new Bytes().raw(DataFileConstants.MAGIC).numbers(2);
    bytes.text("avro.schema").text(schema).text("avro.codec").text(codec).numbers(0).raw(SYNC);
    return bytes.numbers(1, block.length).raw(block).raw(SYNC).toArray();
  }

  /** A container as Avro itself writes it, with a block for each record. */
  static byte[] container(Schema schema, String codec, GenericContainer... records) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (DataFileWriter<Object> writer =
        new DataFileWriter<>(new SpecificDatumWriter<>(schema, GeneratedData.MODEL))) {
      writer.setCodec(CodecFactory.fromString(codec)).create(schema, out, SYNC);
      for (GenericContainer record : records) {
        writer.append(record);
        writer.sync();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  static byte[] bare(SpecificRecord record) {
    byte[] framed = WireCodec.singleObject(record);
    return Arrays.copyOfRange(framed, 10, framed.length);
  }

  static byte[] confluent(int id, byte[] bare) {
    return ByteBuffer.allocate(5 + bare.length).put((byte) 0).putInt(id).put(bare).array();
  }
}
