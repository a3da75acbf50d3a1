package io.panelmix.files.format;

import io.panelmix.files.table.ReadHints;
import io.panelmix.files.table.TableSource;
import io.panelmix.files.text.InputStreams;
import io.panelmix.files.text.TextDecoder;
import io.panelmix.panel.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the format of a file from its first bytes, never from its name. */
public final class Formats {
  private static final String ZIP = "PK\3\4";
  private static final Pattern PARQUET = Pattern.compile("PAR[1E][\\x00-\\x08\\x0e-\\x1f]");
  private static final Pattern XML =
      Pattern.compile("[\\s\\x80-\\xff]*<(\\?xml|!--|!DOCTYPE|html|(\\w+:)?log[\\s>])");
  private static final Pattern DECLARED_ENCODING =
      Pattern.compile("<\\?xml[^>]*encoding=[\"'](\\w[\\w.-]*)");

  /**
   * An object, an array of objects or arrays, or a line that is an array of values, perhaps below
   * comments.
   */
  private static final Pattern JSON =
      Pattern.compile(
          "\\s*+(?:(?://|#|```).*+\\s*+){0,20}+(\\{\\s*+[\"}]|\\[\\s*+[\\[{]|\\[\\s*+(\"|null|-?[\\d.]++\\s*+[,\\]]|\\]))");

  private Formats() {}

  /** The file may be null; it is the place that the bytes come from, perhaps gzipped. */
  public static TableSource open(
      InputStream bytes, @Nullable Path file, ReadHints hints, List<String> notes) {
    try {
      InputStream content = InputStreams.unpacked(bytes);
      InputStreams.refuseOtherFormats(content);
      String start = InputStreams.start(content);
      if (start.startsWith(ZIP)) {
        require(
            "org.dhatim.fastexcel.reader.ReadableWorkbook",
            "a workbook",
            "org.dhatim:fastexcel-reader");
        return LocalFile.of(content, file).readBy(path -> WorkbookRows.open(path, hints, notes));
      }
      if (hints.sheet() != null) {
        notes.add("--sheet was not used, since this is no workbook.");
      }
      if (PARQUET.matcher(start).lookingAt()) {
        require(
            "org.apache.parquet.hadoop.ParquetFileReader",
            "Parquet",
            "blue.strategic.parquet:parquet-floor");
        return LocalFile.of(content, file).readBy(path -> ParquetRows.open(path));
      }
      return ofText(content, start, hints, notes);
    } catch (IOException e) {
      throw InputStreams.unreadable(e);
    }
  }

  private static TableSource ofText(
      InputStream content, String start, ReadHints hints, List<String> notes) throws IOException {
    if (hints.skipLines() == 0 && XML.matcher(start.replace("\0", "")).lookingAt()) {
      Charset encoding = hints.encoding() == null ? declaredEncoding(start) : hints.encoding();
      return new RecordRows(
          new XesRecords(new TextDecoder(content, encoding, notes), notes),
          TableSource.Shape.EVENTS,
          notes);
    }
    TextInput text = new TextInput(content, hints, notes);
    if (hints.separator() == null
        && JSON.matcher(text.sample()).lookingAt()
        && !hasCellsAfterList(text.sample())) {
      return new RecordRows(new JsonRecords(text), TableSource.Shape.RECORDS, notes);
    }
    return hints.separator() == null && SpmfRecords.areIn(text.sample())
        ? new RecordRows(new SpmfRecords(text, notes), TableSource.Shape.RECORDS, notes)
        : new DelimitedRows(text, hints, notes);
  }

  /** As when R prints {@code [1] "a" "b"}. */
  private static boolean hasCellsAfterList(String sample) {
    String line = sample.strip().lines().findFirst().orElse("").strip();
    return line.matches("\\[[^\\[\\]{]*+\\].+") && !line.endsWith("]");
  }

  private static @Nullable Charset declaredEncoding(String start) {
    Matcher declared = DECLARED_ENCODING.matcher(start);
    boolean usable =
        declared.lookingAt()
            && Charset.isSupported(declared.group(1))
            && !declared.group(1).toUpperCase(Locale.ROOT).startsWith("UTF");
    return usable ? Charset.forName(declared.group(1)) : null;
  }

  private static void require(String className, String format, String artifact) {
    if (Formats.class.getResource("/" + className.replace('.', '/') + ".class") == null) {
      throw new InvalidInputException(
          "reading "
              + format
              + " needs the optional dependency "
              + artifact
              + ". Add it to the class path, or export the table as CSV.");
    }
  }
}
