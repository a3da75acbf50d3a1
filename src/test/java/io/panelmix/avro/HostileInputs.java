package io.panelmix.avro;

import static java.util.stream.Collectors.joining;

import io.panelmix.analysis.Settings;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.PanelSnapshot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorOutputStream;

/** Small inputs that claim to be huge. Run as a program, it prints what became of each. */
final class HostileInputs {
  private static final int HUGE = Integer.MAX_VALUE - 16;
  private static final String OURS = PanelSnapshot.getClassSchema().toString();

  /** An input, and words of the refusal that it must get. */
  record Case(String name, Maker maker, String words) {}

  interface Maker {
    byte[] make() throws IOException;
  }

  private HostileInputs() {}

  public static void main(String[] args) throws IOException {
    for (Case hostile : all()) {
      try {
        PanelSnapshot record =
            WireCodec.defaults().decode(hostile.maker().make(), PanelSnapshot.class);
        SnapshotMapping.fromRecord(record, Settings.defaults());
        System.out.println(hostile.name() + ": accepted");
      } catch (InvalidInputException e) {
        System.out.println(hostile.name() + ": " + e.getMessage());
      }
    }
  }

  static List<Case> all() {
    return List.of(
        new Case("string length", () -> new Bytes().numbers(HUGE).text("a").toArray(), "claims"),
        new Case("negative length", () -> new Bytes().text("a").numbers(-5).toArray(), "claims"),
        new Case("array length", () -> head().numbers(HUGE).text("a").toArray(), "bytes end"),
        new Case("array past an int", () -> head().numbers(1L << 40).toArray(), "fit an int"),
        new Case(
            "block size", () -> head().numbers(-1, 5).text("abc").numbers(0).toArray(), "size"),
        new Case("nulls", () -> arrayOf("\"null\""), "more values than"),
        new Case("empty records", () -> arrayOf(record("E", "")), "more values than"),
        new Case("empty fixed", () -> arrayOf(fixed(0)), "more values than"),
        new Case("huge fixed", () -> arrayOf(fixed(HUGE)), "claims"),
        new Case("recursive", () -> withField("[\"null\", \"PanelSnapshot\"]"), "recursive"),
        new Case("deep", () -> withField(nested(900)), "deeper than"),
        new Case("deeper", () -> withField(nested(8000)), "not valid Avro"),
        new Case("chain of names", () -> withField(doubling(2400, 1)), "limit"),
        new Case("doubling names", () -> withField(doubling(28, 2)), "unfolds"),
        new Case("more doubling", () -> withField(doubling(200, 2)), "limit"),
        new Case("long schema", () -> withField(" ".repeat(300_000) + "\"int\""), "characters"),
        new Case("header length", HostileInputs::forgedHeader, "claims"),
        new Case("snappy length", HostileInputs::forgedSnappy, "damaged"),
        new Case("deflate bomb", HostileInputs::deflateBomb, "limit"),
        new Case("zstandard bomb", HostileInputs::zstandardBomb, "limit"),
        new Case("a million series", HostileInputs::millionSeries, "of heap"),
        new Case("four million values", HostileInputs::longSeries, "of heap"));
  }

  /** A snapshot up to its states. */
  private static Bytes head() {
    return new Bytes().text("p").text("").numbers(0);
  }

  private static byte[] millionSeries() {
    Bytes bytes = head().numbers(0, 1_000_000).raw(new byte[3 * 1_000_000]);
    return bytes.numbers(0, 0, 0, 0).toArray();
  }

  private static byte[] longSeries() {
    Bytes bytes = head().numbers(0, 1).text("s").numbers(1, 4_000_000).raw(new byte[4_000_000]);
    return bytes.numbers(0, 0, 0, 0, 0, 0).toArray();
  }

  private static byte[] forgedHeader() {
    byte[] magic = Arrays.copyOf(withField("\"int\""), 4);
    return new Bytes().raw(magic).numbers(HUGE).text("avro.schema").numbers(HUGE).toArray();
  }

  private static byte[] forgedSnappy() {
    return Bytes.container(OURS, "snappy", new byte[] {-1, -1, -1, -1, 7, 0, 1, 0, 0, 0, 0});
  }

  private static byte[] deflateBomb() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    writeZeros(new DeflaterOutputStream(packed, new Deflater(Deflater.BEST_SPEED, true)));
    return Bytes.container(OURS, "deflate", packed.toByteArray());
  }

  private static byte[] zstandardBomb() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    writeZeros(new ZstdCompressorOutputStream(packed));
    return Bytes.container(OURS, "zstandard", packed.toByteArray());
  }

  private static void writeZeros(OutputStream out) throws IOException {
    try (out) {
      byte[] megabyte = new byte[1 << 20];
      for (int count = 0; count < 100; count++) {
        out.write(megabyte);
      }
    }
  }

  /** A field that the reader would skip, with two billion items. */
  private static byte[] arrayOf(String items) {
    return withField("{\"type\":\"array\",\"items\":" + items + "}");
  }

  private static byte[] withField(String type) {
    String schema = record("PanelSnapshot", field("extra", type));
    return Bytes.container(schema, "null", new Bytes().numbers(HUGE, 0).toArray());
  }

  private static String nested(int depth) {
    return "{\"type\":\"array\",\"items\":".repeat(depth) + "\"int\"" + "}".repeat(depth);
  }

  /** A union of records, each with this many fields of the one before. */
  private static String doubling(int levels, int fields) {
    return IntStream.rangeClosed(1, levels)
        .mapToObj(
            level ->
                record(
                    "R" + level,
                    IntStream.range(0, fields)
                        .mapToObj(index -> field("f" + index, "\"R" + (level - 1) + "\""))
                        .collect(joining(","))))
        .collect(joining(",", "[" + record("R0", "") + ",", "]"));
  }

  private static String record(String name, String fields) {
    return "{\"type\":\"record\",\"name\":\"" + name + "\",\"fields\":[" + fields + "]}";
  }

  private static String field(String name, String type) {
    return "{\"name\":\"" + name + "\",\"type\":" + type + ",\"default\":{}}";
  }

  private static String fixed(int size) {
    return "{\"type\":\"fixed\",\"name\":\"F\",\"size\":" + size + "}";
  }
}
