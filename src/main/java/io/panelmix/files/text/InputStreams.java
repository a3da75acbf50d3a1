package io.panelmix.files.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Map.entry;

import io.panelmix.panel.InvalidInputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.ProxyInputStream;

/** Opens files, takes off gzip, and names the formats that are not read. */
public final class InputStreams {
  private static final int BUFFER = 1 << 16;
  private static final String GZIP = "\u001f\u008b";
  private static final int MOST_GZIP_LAYERS = 3;
  private static final int MOST_GZIP_RATIO = 500;

  /** A text of this size that is one value still fits a heap of 64 MB while its buffer doubles. */
  private static final long FREELY_UNPACKED = 12 << 20;

  private static final String EXPORT = "; export the table as CSV";
  private static final String CONVERT =
      "; read it in R or Python, and cluster it with the function in examples/r or examples/python";
  private static final String UNPACK = "; unpack it first (only gzip is read directly)";

  /** By their first bytes, as ISO 8859-1. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.ofEntries(
          entry(
              "\320\317\21\340",
              "an old or encrypted Excel workbook; save it as .xlsx or CSV, without a password"),
          entry("ARROW1\0", "an Arrow or Feather file" + EXPORT),
          entry("SQLite format 3", "an SQLite database" + EXPORT),
          entry("<stata_dta>", "a Stata data file" + CONVERT),
          entry("r\2\1\0", "a Stata data file" + CONVERT),
          entry("s\2\1\0", "a Stata data file" + CONVERT),
          entry("q\2\1\0", "a Stata data file" + CONVERT),
          entry("n\2\1\0", "a Stata data file" + CONVERT),
          entry("\0".repeat(12) + "\302\352\201\140", "a SAS data file" + CONVERT),
          entry("$FL3", "an SPSS data file" + CONVERT),
          entry("$FL2", "an SPSS data file" + CONVERT),
          entry("X\n\0\0\0", "an R data file" + CONVERT),
          entry("RDX2\n", "an R data file" + CONVERT),
          entry("RDX3\n", "an R data file" + CONVERT),
          entry("%PDF-", "a PDF document" + EXPORT),
          entry("Obj\1", "an Avro container, which only the command line reads"),
          entry("BZh91AY", "compressed with bzip2" + UNPACK),
          entry("\3757zXZ", "compressed with xz" + UNPACK),
          entry("(\265/\375", "compressed with Zstandard" + UNPACK));

  private InputStreams() {}

  /** Opens a file or a pipe. */
  public static InputStream open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InvalidInputException("this is a folder, not a file");
    }
    if (!Files.exists(file)) {
      throw new InvalidInputException("there is no such file");
    }
    // Files.newInputStream would seek, which a pipe cannot do.
    return new FileInputStream(file.toFile());
  }

  /** The content of a stream, whether or not it is gzipped. The result supports {@link #peek}. */
  public static InputStream unpacked(InputStream bytes) throws IOException {
    BoundedInputStream packed = BoundedInputStream.builder().setInputStream(bytes).get();
    InputStream content = new BufferedInputStream(packed, BUFFER);
    for (int layer = 0; layer < MOST_GZIP_LAYERS && start(content).startsWith(GZIP); layer++) {
      // Unlike the JDK's class, this one reads every member of a gzip file that comes by pipe.
      GzipCompressorInputStream gzip =
          GzipCompressorInputStream.builder()
              .setDecompressConcatenated(true)
              .setInputStream(content)
              .get();
      content =
          new BufferedInputStream(
              new ProxyInputStream(gzip) {
                @Override
                protected void afterRead(int count) {
                  if (isBomb(packed.getCount(), gzip.getUncompressedCount(), MOST_GZIP_RATIO)) {
                    throw bomb(MOST_GZIP_RATIO, "If it is real data, unpack it first.");
                  }
                }
              },
              BUFFER);
    }
    return content;
  }

  /** Whether so many bytes have come from so few that the rest is best left packed. */
  public static boolean isBomb(long packed, long unpacked, int ratio) {
    return unpacked > FREELY_UNPACKED && unpacked / ratio > packed;
  }

  public static InvalidInputException bomb(int ratio, String advice) {
    return new InvalidInputException(
        "the file unpacks to more than "
            + ratio
            + " times its size, which is the limit against compressed bombs. "
            + advice);
  }

  /** Up to {@code count} bytes, which stay in the stream. */
  public static byte[] peek(InputStream bytes, int count) throws IOException {
    bytes.mark(count);
    byte[] first = bytes.readNBytes(count);
    bytes.reset();
    return first;
  }

  /** The user's view of a failed read. */
  public static InvalidInputException unreadable(IOException failure) {
    String cause = failure instanceof EOFException ? "it is cut short" : failure.getMessage();
    return new InvalidInputException("the file cannot be read: " + cause, failure);
  }

  public static void refuseOtherFormats(InputStream bytes) throws IOException {
    String start = start(bytes);
    OTHER_FORMATS.forEach(
        (signature, format) -> {
          if (start.startsWith(signature)) {
            throw new InvalidInputException("this is " + format);
          }
        });
  }

  /** The first bytes, as ISO 8859-1. They stay in the stream. */
  public static String start(InputStream bytes) throws IOException {
    return new String(peek(bytes, 512), ISO_8859_1);
  }
}
