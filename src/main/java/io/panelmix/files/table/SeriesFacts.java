package io.panelmix.files.table;

import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.TextRow;
import io.panelmix.panel.Copies;
import io.panelmix.panel.Panel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns that the user named as covariates or as the frequency. They are blanked in the header
 * and in every row, so that no reader takes them for states, ids or times.
 */
public final class SeriesFacts {
  /** The covariates, and then perhaps the frequency. */
  private final int[] columns;

  private final List<CovariateValues> values;
  private final Frequencies frequencies;
  private final Set<String> markedIds = new HashSet<>();
  private final List<String> notes;

  SeriesFacts(
      List<String> header,
      int width,
      int headerLine,
      ReadHints hints,
      Precedent precedent,
      List<String> notes) {
    this.notes = notes;
    frequencies = new Frequencies(precedent.frequencies());
    String frequency =
        hints.lacks(ColumnRole.FREQUENCY) ? null : hints.roles().get(ColumnRole.FREQUENCY);
    String repeated = precedent.frequencyColumn();
    if (repeated != null && header.stream().anyMatch(Cells.clean(repeated)::equalsIgnoreCase)) {
      frequency = repeated;
    }
    columns =
        IntStream.concat(
                hints.covariates().stream().mapToInt(name -> find(name, header, headerLine)),
                Stream.ofNullable(frequency)
                    .mapToInt(
                        name ->
                            ColumnLookup.find(
                                header, width, headerLine, name, ColumnRole.FREQUENCY.flag())))
            .toArray();
    values =
        hints.covariates().stream().map(name -> new CovariateValues(name, hints, notes)).toList();
    if (IntStream.of(columns).limit(values.size()).distinct().count() < values.size()) {
      throw Messages.fault(headerLine, "a column is named twice as a covariate.");
    }
  }

  /** Records the facts on a row of this series. */
  public void add(String id, TextRow row) {
    if (Copies.isMarked(id)) {
      markedIds.add(id);
    }
    for (int index = 0; index < values.size(); index++) {
      values.get(index).add(id, row.facts().get(index), row.line());
    }
    if (hasFrequencies()) {
      frequencies.add(id, row.facts().get(values.size()), row);
    }
  }

  /** Records a row with the frequency 0, which the other rows of its series must then have too. */
  public void addLeftOut(String id, TextRow row) {
    frequencies.add(id, row.facts().get(values.size()), row);
  }

  public int frequency(String id) {
    return frequencies.of(id);
  }

  public Panel addTo(Panel panel) {
    Panel wider = hasFrequencies() ? frequencies.addTo(panel, notes) : panel;
    for (CovariateValues covariate : values) {
      wider = wider.withCovariate(covariate.inOrderOf(rowIds(wider)));
    }
    return wider;
  }

  /** For each series, the id of the row with its facts. Only a copy without a row borrows one. */
  List<String> rowIds(Panel panel) {
    List<String> own = panel.seriesIds();
    List<String> originals = Copies.in(panel).originalIds();
    return IntStream.range(0, own.size())
        .mapToObj(at -> markedIds.contains(own.get(at)) ? own.get(at) : originals.get(at))
        .toList();
  }

  boolean isEmpty() {
    return columns.length == 0;
  }

  boolean leavesOut(TextRow row) {
    return hasFrequencies() && frequencies.leavesOut(row.facts().get(values.size()), row);
  }

  List<String> cellsOf(TextRow row) {
    return IntStream.of(columns).mapToObj(row::cell).toList();
  }

  List<String> blanked(List<String> cells) {
    List<String> rest = new ArrayList<>(cells);
    IntStream.of(columns)
        .filter(column -> column < rest.size())
        .forEach(column -> rest.set(column, ""));
    return rest;
  }

  private boolean hasFrequencies() {
    return columns.length > values.size();
  }

  private static int find(String given, List<String> header, int line) {
    String name = Cells.clean(given);
    Predicate<String> fits = header.contains(name) ? name::equals : name::equalsIgnoreCase;
    int[] found =
        IntStream.range(0, header.size()).filter(at -> fits.test(header.get(at))).toArray();
    if (found.length > 1) {
      throw Messages.fault(
          line,
          "--cluster-on or --describe: several columns are called "
              + quoted(name)
              + ". Rename all but one.");
    }
    if (found.length == 0 || name.isEmpty()) {
      throw Messages.fault(
          line,
          "--cluster-on or --describe: there is no column %s. %s"
              .formatted(
                  quoted(name),
                  header.isEmpty()
                      ? "No header was found, and a covariate needs one."
                      : "The header has " + Messages.some(header) + "."));
    }
    return found[0];
  }
}
