package io.panelmix.files;

import io.panelmix.files.format.Formats;
import io.panelmix.files.layout.CountReader;
import io.panelmix.files.layout.CovariateReader;
import io.panelmix.files.layout.LongReader;
import io.panelmix.files.layout.SpellReader;
import io.panelmix.files.layout.WideReader;
import io.panelmix.files.series.StateDictionary;
import io.panelmix.files.table.Precedent;
import io.panelmix.files.table.Table;
import io.panelmix.files.table.TableSource;
import io.panelmix.files.text.ReadAdvice;
import io.panelmix.files.text.ReadException;
import io.panelmix.panel.Panel;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Hands a table to the reader of its layout, for {@link PanelFiles} and for the command line. */
public final class PanelReader {
  private PanelReader() {}

  /**
   * Reads a stream to its end. Each note is worded by a method of {@link ReadAdvice}.
   *
   * @param file where the bytes come from, which saves a copy for formats that are not read in
   *     order
   */
  public static Reading read(
      InputStream bytes,
      @Nullable Path file,
      ReadOptions options,
      Precedent precedent,
      UnaryOperator<String> wording) {
    List<String> notes = new ArrayList<>();
    try (TableSource rows = Formats.open(bytes, file, options.hints, notes)) {
      Table table = new Table(rows, options.hints, precedent, notes, /* needsHeader= */ false);
      Layout layout = options.layout == null ? LayoutGuess.of(table) : options.layout;
      if (layout != Layout.LONG && options.hints.events().needLongTable()) {
        throw new ReadException("--carry-forward and --session-gap are for --layout long.");
      }
      StateDictionary states = new StateDictionary(options.hints, precedent.states(), notes);
      Panel panel =
          table
              .facts()
              .addTo(
                  switch (layout) {
                    case WIDE -> WideReader.read(table, states);
                    case LONG -> LongReader.read(table, states);
                    case TRANSPOSED -> LongReader.readTransposed(table, states);
                    case COUNTS -> CountReader.read(table, states);
                    case SPELLS -> SpellReader.read(table, states);
                  });
      return new Reading(
          panel,
          layout,
          states.missingMarkersMet(),
          notes.stream().map(wording).toList(),
          table.taken().describe());
    }
  }

  /**
   * Reads a table of covariates in the same way, and adds them to the panel: those that the options
   * name, and the other columns too if that is asked for or none is named.
   */
  public static Reading readCovariates(
      Panel panel,
      InputStream bytes,
      @Nullable Path file,
      ReadOptions options,
      boolean unnamedToo,
      UnaryOperator<String> wording) {
    List<String> notes = new ArrayList<>();
    try (TableSource rows = Formats.open(bytes, file, options.hints, notes)) {
      Table table = new Table(rows, options.hints, Precedent.NONE, notes, /* needsHeader= */ true);
      return new Reading(
          CovariateReader.read(table, panel, unnamedToo || options.hints.covariates().isEmpty()),
          Layout.WIDE,
          List.of(),
          notes.stream().map(wording).toList());
    }
  }
}
