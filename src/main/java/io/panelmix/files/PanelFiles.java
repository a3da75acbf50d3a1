package io.panelmix.files;

import io.panelmix.Api;
import io.panelmix.files.table.Precedent;
import io.panelmix.files.text.InputStreams;
import io.panelmix.files.text.ReadAdvice;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/**
 * Reads a panel from a text table, JSON, XES, a workbook or Parquet, gzipped or not. What can be
 * told from the file is worked out; what would be a risky guess is an {@link InvalidInputException}
 * that names the line, the cause and the option that settles it.
 */
@Api
public final class PanelFiles {
  private PanelFiles() {}

  /** Reads a file with the default options. The longer form also tells how it was read. */
  public static Panel read(Path file) {
    return read(file, ReadOptions.defaults()).panel();
  }

  public static Reading read(Path file, ReadOptions options) {
    try (InputStream bytes = InputStreams.open(file)) {
      return PanelReader.read(bytes, file, options, Precedent.NONE, ReadAdvice::forLibrary);
    } catch (IOException e) {
      throw InputStreams.unreadable(e);
    }
  }

  /**
   * Reads a table with a row for each series of the panel, and gives the panel with the columns
   * that {@link ReadOptions.Builder#covariates} names. If it names none, every column that can be a
   * covariate is one, and the notes list the rest.
   */
  public static Reading readCovariates(Panel panel, Path file, ReadOptions options) {
    try (InputStream bytes = InputStreams.open(file)) {
      return PanelReader.readCovariates(
          panel, bytes, file, options, /* unnamedToo= */ false, ReadAdvice::forLibrary);
    } catch (IOException e) {
      throw InputStreams.unreadable(e);
    }
  }

  /** Reads a stream to its end, and leaves it open. */
  public static Reading read(InputStream bytes, ReadOptions options) {
    return PanelReader.read(bytes, null, options, Precedent.NONE, ReadAdvice::forLibrary);
  }
}
