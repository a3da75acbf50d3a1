package io.panelmix.files.series;

import io.panelmix.files.table.EventHints;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.Messages;
import io.panelmix.files.text.ReadException;
import io.panelmix.files.time.Time;
import io.panelmix.panel.IntList;
import io.panelmix.panel.InvalidInputException;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns dated changes of state into the state that holds at the end of each step. */
final class CarriedStates {
  private final Table table;
  private final @Nullable String until;
  private final int untilIndex;

  /** Must see the times before their collecting ends, to add the last one. */
  CarriedStates(Table table, TimeColumn times) {
    this.table = table;
    until = table.hints().events().carryUntil();
    try {
      untilIndex =
          until == null || until.equals(EventHints.END)
              ? Timelines.NO_TIME
              : times.add(until, table.line());
    } catch (InvalidInputException e) {
      ReadException refusal =
          new ReadException(
              "--carry-until needs the word end, or a time that is written like those of the file, not "
                  + Messages.quoted(String.valueOf(until)));
      refusal.initCause(e);
      throw refusal;
    }
  }

  /** The groups are sorted by time. */
  void unroll(
      TimeAxis axis,
      SeriesRows rows,
      SeriesRows.Groups groups,
      int[] timeOfRow,
      IntList stateOfRow,
      CodedSeries coded,
      StepLabels labels) {
    double origin = axis.scale == Time.Scale.DATE ? -TimeUnitInference.SINCE_MONDAY : 0;
    IntToLongFunction stepOf =
        time -> (long) Math.floor((axis.position(time) - origin) / axis.givenStep() + 1e-9);
    long last =
        untilIndex == Timelines.NO_TIME
            ? IntStream.of(timeOfRow)
                .filter(time -> time != Timelines.NO_TIME)
                .mapToLong(stepOf)
                .max()
                .orElse(0)
            : stepOf.applyAsLong(untilIndex);
    long overwritten = 0;
    for (int series = 0; series < groups.ids.size(); series++) {
      int end = groups.starts[series + 1];
      for (int at = groups.starts[series]; at < end; at++) {
        int row = groups.rows[at];
        if (timeOfRow[row] != Timelines.NO_TIME) {
          long step = stepOf.applyAsLong(timeOfRow[row]);
          long afterLast = until == null ? step + 1 : last + 1;
          long next = at + 1 < end ? stepOf.applyAsLong(timeOfRow[groups.rows[at + 1]]) : afterLast;
          long steps = Math.max(0, Math.min(next, last + 1) - step);
          overwritten += next == step && step <= last ? 1 : 0;
          labels.offer(coded.length(), origin + step * axis.givenStep(), steps);
          coded.appendRun(stateOfRow.get(row), steps, rows.line(row));
        }
      }
      coded.end(groups.ids.get(series));
    }
    table
        .notes()
        .add(
            "each step has the state that holds at its end%s.%s"
                .formatted(
                    overwritten == 0 ? "" : ", which hides " + Messages.counted(overwritten, "row"),
                    until == null
                        ? " A series stops at its last row; --carry-until end goes on to the last time in the file."
                        : ""));
  }
}
