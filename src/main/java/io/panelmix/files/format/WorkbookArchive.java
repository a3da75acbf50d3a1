package io.panelmix.files.format;

import io.panelmix.files.text.InputStreams;
import io.panelmix.panel.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Unpacks the XML of a workbook once, keeping none of it, so that the library never sees what is
 * past the limits. The sizes that the archive declares are not trusted.
 */
final class WorkbookArchive {
  private static final int MOST_RATIO = 100;
  private static final int MOST_PARTS = 10_000;

  /** The library never opens these, and they may be loose XML or have a DOCTYPE. */
  private static final Pattern DRAWING = Pattern.compile("(?i).*\\.(vml|svg)");

  private static final Pattern DATES_FROM_1904 = Pattern.compile("date1904\\s*=\\s*[\"'](1|true)");

  private final long size;
  private long unpacked;
  private boolean hasStyles;
  private boolean datesFrom1904;
  private boolean hasIsoDates;

  WorkbookArchive(Path file) throws IOException {
    size = Files.size(file);
    try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
      List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
      if (parts.stream().noneMatch(part -> part.getName().matches("(?i)/?xl/workbook\\d*\\.xml"))) {
        throw new InvalidInputException(
            "this is a zip archive, but no .xlsx workbook; unpack it, or save the table as .xlsx or CSV");
      }
      if (parts.size() > MOST_PARTS) {
        throw new InvalidInputException(
            "the workbook has more than " + MOST_PARTS + " parts, which is the limit");
      }
      for (ZipArchiveEntry part : parts) {
        hasStyles |= part.getName().toLowerCase(Locale.ROOT).endsWith("styles.xml");
        try (InputStream content = zip.getInputStream(part)) {
          scan(content, part.getName());
        }
      }
    }
  }

  boolean hasStyles() {
    return hasStyles;
  }

  boolean hasIsoDates() {
    return hasIsoDates;
  }

  /** The library misses this when it is spelled with a 1. */
  boolean datesFrom1904() {
    return datesFrom1904;
  }

  private void scan(InputStream content, String name) throws IOException {
    byte[] block = new byte[1 << 16];
    int count = content.readNBytes(block, 0, block.length);
    String start = new String(block, 0, count, StandardCharsets.ISO_8859_1).replace("\0", "");
    datesFrom1904 |= name.contains("workbook") && DATES_FROM_1904.matcher(start).find();
    boolean isXml = start.matches("(?s)[\\s\\x80-\\xff]*+<.*") && !DRAWING.matcher(name).matches();
    MarkupGuard markup = new MarkupGuard(name.contains("worksheets/"));
    IsoDateCells dates = new IsoDateCells();
    boolean isSheet = name.contains("worksheets/");
    for (; count > 0; count = content.read(block)) {
      unpacked += count;
      if (InputStreams.isBomb(size, unpacked, MOST_RATIO)) {
        throw InputStreams.bomb(MOST_RATIO, "If it is real data, save it as CSV.");
      }
      if (unpacked > Limits.FILE_BYTES) {
        throw new InvalidInputException(
            "the workbook unpacks to more than "
                + (Limits.FILE_BYTES >> 30)
                + " GiB, which is the limit");
      }
      for (int at = 0; isXml && at < count; at++) {
        markup.accept(block[at]);
        hasIsoDates |= isSheet && dates.isTypeLetter(block[at]);
      }
    }
  }
}
