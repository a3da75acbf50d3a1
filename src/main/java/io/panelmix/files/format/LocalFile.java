package io.panelmix.files.format;

import io.panelmix.files.table.TableSource;
import io.panelmix.files.text.InputStreams;
import io.panelmix.files.text.TextRow;
import io.panelmix.panel.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** A file on disk, for the formats whose index is at their end. A stream is copied to one first. */
final class LocalFile {
  private final Path path;
  private final boolean temporary;

  /** Opens the rows of a file. */
  interface Opener {
    TableSource open(Path path) throws IOException;
  }

  private LocalFile(Path path, boolean temporary) {
    this.path = path;
    this.temporary = temporary;
  }

  /** The origin serves if it is a plain file with this very content, and not a gzipped one. */
  static LocalFile of(InputStream content, @Nullable Path origin) throws IOException {
    if (origin != null && Files.isRegularFile(origin)) {
      try (InputStream raw = Files.newInputStream(origin)) {
        if (Arrays.equals(raw.readNBytes(4), InputStreams.peek(content, 4))) {
          return new LocalFile(origin, false);
        }
      }
    }
    LocalFile copy = new LocalFile(Files.createTempFile("panelmix", null), true);
    boolean whole = false;
    try (OutputStream out = Files.newOutputStream(copy.path)) {
      if (IOUtils.copyLarge(content, out, 0, Limits.FILE_BYTES + 1) > Limits.FILE_BYTES) {
        throw new InvalidInputException(
            "a workbook or Parquet file that is piped or gzipped may have "
                + (Limits.FILE_BYTES >> 30)
                + " GiB at most");
      }
      whole = true;
    } finally {
      if (!whole) {
        copy.release();
      }
    }
    return copy;
  }

  /** Closing the rows removes a copy. */
  TableSource readBy(Opener opener) throws IOException {
    TableSource rows;
    try {
      rows = opener.open(path);
    } catch (IOException | RuntimeException | Error e) {
      release();
      throw e;
    }
    return new TableSource() {
      @Override
      public @Nullable TextRow next() {
        return rows.next();
      }

      @Override
      public Shape shape() {
        return rows.shape();
      }

      @Override
      public void close() {
        rows.close();
        release();
      }
    };
  }

  private void release() {
    if (temporary) {
      FileUtils.deleteQuietly(path.toFile());
    }
  }
}
