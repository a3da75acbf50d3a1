package io.panelmix.files.format;

import io.panelmix.files.table.ReadHints;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.TextDecoder;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.commons.io.IOUtils;

/** The decoded text of a file, of which the next stretch can be looked at before it is read. */
final class TextInput {
  private static final int SAMPLE_CHARACTERS = 1 << 18;

  private final TextDecoder decoder;
  private final BufferedReader reader;
  private final String firstLine;
  private int skippedLines;

  /** Passes over the lines that the user asked to skip. */
  TextInput(InputStream content, ReadHints hints, List<String> notes) throws IOException {
    decoder = new TextDecoder(content, hints.encoding(), notes);
    reader = new BufferedReader(decoder);
    firstLine = sample().lines().findFirst().orElse("");
    skip(hints.skipLines());
  }

  /** The first line of the file, even if it was skipped. */
  String firstLine() {
    return firstLine;
  }

  BufferedReader reader() {
    return reader;
  }

  void skip(int lines) throws IOException {
    for (int line = 0; line < lines; line++) {
      reader.readLine();
    }
    skippedLines += lines;
  }

  int skippedLines() {
    return skippedLines;
  }

  /** The next stretch of text, in whole lines where it has several, left in the reader. */
  String sample() throws IOException {
    char[] start = new char[SAMPLE_CHARACTERS];
    reader.mark(start.length + 1);
    String sample = new String(start, 0, IOUtils.read(reader, start));
    reader.reset();
    int lastBreak = sample.lastIndexOf('\n');
    return sample.length() == start.length && lastBreak > start.length / 2
        ? sample.substring(0, lastBreak)
        : sample;
  }

  String cleaned(String cell, int line) {
    return Cells.isPlain(cell) ? cell : Cells.clean(decoder.repair(cell, line));
  }
}
