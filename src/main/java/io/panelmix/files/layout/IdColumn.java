package io.panelmix.files.layout;

import static io.panelmix.files.text.Messages.flag;
import static java.util.stream.Collectors.toSet;

import io.panelmix.files.series.StateDictionary;
import io.panelmix.files.table.ColumnLookup;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ColumnNames;
import io.panelmix.files.text.ColumnRole;
import io.panelmix.files.text.IdKind;
import io.panelmix.files.time.Time;
import io.panelmix.files.time.Time.Scale;
import io.panelmix.files.time.TimeHeader;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the ids of a wide table. */
final class IdColumn {
  private final Table table;
  private final StateDictionary states;
  private final TimeHeader times;
  private final int first;
  private final List<String> values;

  private IdColumn(Table table, StateDictionary states) {
    this.table = table;
    this.states = states;
    times = table.times();
    first = table.columns().get(0);
    values = table.values(first);
  }

  /** The column, or {@link ColumnLookup#NONE}. */
  static int of(Table table, StateDictionary states, int path) {
    if (table.hints().roles().containsKey(ColumnRole.ID)) {
      return ColumnLookup.given(table, ColumnRole.ID);
    }
    List<Integer> named = ColumnLookup.named(table, ColumnRole.ID);
    Optional<Integer> unique = named.stream().filter(table::isUnique).findFirst();
    if (!named.isEmpty() && ColumnNames.rank(ColumnRole.ID, table.name(named.get(0))) == 0) {
      return named.get(0);
    }
    if (unique.isPresent()) {
      return unique.get();
    }
    IdColumn guess = new IdColumn(table, states);
    boolean byContent = path == ColumnLookup.NONE || table.header().isEmpty();
    if (byContent ? guess.first != path && guess.firstHoldsIds() : guess.firstLabelsPaths(path)) {
      return guess.first;
    }
    if (table.columns().size() > 1) {
      table.notes().add("no column holds ids, so the series were numbered; see --id-column.");
    }
    return ColumnLookup.NONE;
  }

  /** Beside paths, a first column that repeats or counts is a fact about them. */
  private boolean firstLabelsPaths(int path) {
    String name = table.name(first);
    return first != path
        && !ColumnNames.isCovariate(name)
        && !WideColumns.mayBeFrequencies(table, first)
        && (table.isUnique(first) || name.isEmpty() || IdKind.of(name) == IdKind.SUBJECT);
  }

  private boolean firstHoldsIds() {
    String name = table.name(first);
    boolean amongTimes = times.columns().contains(first);
    if (table.columns().size() == 1 || (amongTimes && times.isTelling()) || isListedAsStates()) {
      return false;
    }
    refuseTimes(name);
    if (!table.header().isEmpty() && ColumnNames.isRowName(name)) {
      return table.isUnique(first) || name.isEmpty();
    }
    return !ColumnNames.isCovariate(name) && byContent(times.size() > 0 && !amongTimes, amongTimes);
  }

  private boolean isListedAsStates() {
    return WideColumns.listed(table).contains(first);
  }

  /** With times down the side, the series could be the rows (days by hours) or the columns. */
  private void refuseTimes(String name) {
    if (table.hints().layoutGiven() || table.header().isEmpty() || !table.isUnique(first)) {
      return;
    }
    List<Time> parsed = values.stream().map(table.hints().timeParser()::parse).toList();
    boolean namedAsTime = ColumnNames.fits(ColumnRole.TIME, name);
    if (parsed.stream()
        .allMatch(
            time ->
                time != null
                    && (time.scale() != Scale.NUMBER || (namedAsTime && time.label().length() <= 1))
                    && (time.label().isEmpty() || time.label().equals("t")))) {
      throw table.fault(
          table.describe(first)
              + " holds times. Give --layout transposed if each other column is a series, or"
              + " --layout wide if each row is one.");
    }
  }

  private boolean byContent(boolean besideTimes, boolean amongTimes) {
    Set<String> vocabulary =
        table.head().stream()
            .flatMap(row -> row.cells().stream().skip(first + 1L))
            .distinct()
            .map(states::meaning)
            .collect(toSet());
    List<String> foreign =
        values.stream()
            .map(states::meaning)
            .filter(value -> !value.isEmpty() && !vocabulary.contains(value))
            .toList();
    boolean mostlyForeign = 2 * foreign.size() > values.size();
    if (!table.isUnique(first)) {
      // Ids that repeat are a fault, which reading them as states would hide.
      return mostlyForeign && (besideTimes || Set.copyOf(foreign).size() > 1);
    }
    if (besideTimes && (mostlyForeign || values.stream().allMatch(Cells::isNumber))) {
      return true;
    }
    // In a few rows, states too can happen to occur in the first column alone.
    boolean enough = values.size() >= (foreign.size() == values.size() ? 3 : 5);
    if (mostlyForeign && (enough || areNumberedUnlike(vocabulary))) {
      return true;
    }
    if (foreign.isEmpty() && !countsUp()) {
      return false;
    }
    if (countsUp() && foreign.size() > 1) {
      return true;
    }
    if (values.size() == 2
        && !amongTimes
        && foreign.size() == 2
        && !Cells.isNumber(values.get(0))) {
      table.notes().add(table.describe(first) + " was taken for the ids; see --id-column.");
      return true;
    }
    throw table.fault(
        "%s could hold ids or states. Give %s or --id-column none."
            .formatted(table.describe(first), flag("--id-column", table.reference(first))));
  }

  /** As p1 is beside the states a and b, and s1 is not beside s2 and s3. */
  private boolean areNumberedUnlike(Set<String> vocabulary) {
    Set<String> stems =
        vocabulary.stream().filter(state -> !state.isEmpty()).map(IdColumn::stem).collect(toSet());
    return values.stream()
        .allMatch(value -> !stem(value).equals(value) && !stems.contains(stem(value)));
  }

  private static String stem(String value) {
    return value.replaceFirst("\\d+$", "");
  }

  private boolean countsUp() {
    double start = Cells.number(values.get(0));
    return values.size() > 1
        && (start == 0 || start == 1)
        && IntStream.range(0, values.size())
            .allMatch(at -> Cells.number(values.get(at)) == start + at);
  }
}
