package io.panelmix.files.format;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Strict workbooks, and some programs, write a date as ISO 8601 text in a cell of the type {@code
 * d}. The library rejects that type, but hands over the text of the type {@code e} as it stands.
 */
final class IsoDateCells {
  /** The last bytes before the type's letter. */
  private static final int BEFORE_TYPE = ' ' << 24 | 't' << 16 | '=' << 8 | '"';

  private int recent;
  private boolean inTag;

  /** Takes the bytes of the XML in turn, and tells which are the letter of that type. */
  boolean isTypeLetter(int next) {
    boolean found = inTag && next == 'd' && recent == BEFORE_TYPE;
    inTag = next == '<' || (inTag && next != '>');
    recent = recent << 8 | (next & 0xff);
    return found;
  }

  /** A copy of the workbook, in memory, with the one type in place of the other. */
  static InputStream retyped(Path file) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile zip = ZipFile.builder().setPath(file).get();
        ZipOutputStream copy = new ZipOutputStream(bytes)) {
      for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
        copy.putNextEntry(new ZipEntry(part.getName()));
        try (InputStream content = new BufferedInputStream(zip.getInputStream(part))) {
          OutputStream out = new BufferedOutputStream(copy);
          IsoDateCells cells = new IsoDateCells();
          for (int next = content.read(); next >= 0; next = content.read()) {
            out.write(cells.isTypeLetter(next) ? 'e' : next);
          }
          out.flush();
        }
      }
    }
    return new ByteArrayInputStream(bytes.toByteArray());
  }
}
