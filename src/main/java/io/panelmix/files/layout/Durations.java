package io.panelmix.files.layout;

import io.panelmix.files.series.DoubleList;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.LogNames;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.TextRow;
import io.panelmix.files.time.TimeStep;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the durations of spells. Their unit is the one in the cell, as in {@code 5min} or {@code
 * 0:05:00}, or in the column's name, or else that of the step.
 */
final class Durations {
  private static final Pattern CLOCK =
      Pattern.compile("(\\d{1,6}):([0-5]\\d):([0-5]\\d(?:\\.\\d+)?)");
  private static final Pattern MILLISECONDS =
      Pattern.compile("(.* )?(ms|msec|millis|milliseconds)");

  private final DoubleList counts = new DoubleList();
  private final int column;
  private final double perUnit;
  private TimeStep.@Nullable Unit unit;

  Durations(Table table, int column) {
    this.column = column;
    String name = LogNames.spaced(table.name(column));
    String last = name.substring(name.lastIndexOf(' ') + 1);
    perUnit = MILLISECONDS.matcher(name).matches() ? 1000 : 1;
    unit =
        perUnit > 1
            ? TimeStep.Unit.SECOND
            : TimeStep.length(last)
                .map(TimeStep::unit)
                .filter(named -> named.length() > 0 && !last.equals("m"))
                .orElse(null);
  }

  void add(TextRow row) {
    String cell = Cells.folded(row.cell(column));
    Matcher clock = CLOCK.matcher(cell);
    if (Cells.number(cell) >= 0) {
      counts.add(Cells.number(cell) / perUnit);
    } else if (clock.matches()) {
      add(
          3600 * Cells.number(clock.group(1))
              + 60 * Cells.number(clock.group(2))
              + Cells.number(clock.group(3)),
          TimeStep.Unit.SECOND);
    } else {
      TimeStep length =
          TimeStep.length(cell)
              .filter(own -> own.unit().length() > 0 && Character.isDigit(cell.charAt(0)))
              .orElseThrow(
                  () ->
                      row.fault(
                          "%s is no duration, such as 3, 5min or 0:05:00. Mend it, or name the right column with --duration-column."
                              .formatted(Messages.quoted(cell))));
      add(length.count(), length.unit());
    }
  }

  private void add(double count, TimeStep.Unit own) {
    TimeStep.Unit common = Objects.requireNonNullElse(unit, own);
    unit = common;
    counts.add(count * own.length() / common.length());
  }

  /** The unit that the file names. */
  Optional<TimeStep.Unit> unit() {
    return Optional.ofNullable(unit);
  }

  /** Ends the adding. */
  double[] counts() {
    return counts.drain();
  }
}
