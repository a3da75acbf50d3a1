package io.panelmix.files.series;

import static io.panelmix.files.text.Messages.fault;
import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.table.Table;
import io.panelmix.files.time.Time;
import io.panelmix.files.time.Time.Scale;
import io.panelmix.files.time.TimeStep;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Collects the times of a file, and once it has them all settles how to read them. A spelling that
 * recurs is parsed and stored once.
 */
public final class TimeColumn {
  private static final int REMEMBERED_SPELLINGS = 100_000;

  private final Table table;
  private final List<String> notes;
  private final Map<String, Integer> indexOfSpelling = new HashMap<>();
  private final DoubleList values = new DoubleList();
  private DoubleList others = new DoubleList();
  private float[] rests = new float[0];
  private int size;
  private @Nullable Time first;
  private String firstText = "";
  private int firstLine;
  private boolean valuesHold = true;
  private boolean othersHold = true;

  /** Up to the first time with two readings, the second readings are not stored. */
  private int firstWithTwoReadings = -1;

  private String twofoldText = "";
  private int twofoldLine;

  public TimeColumn(Table table) {
    this.table = table;
    notes = table.notes();
  }

  /** Returns the index by which the {@link TimeAxis} will know this time. */
  public int add(String text, int line) {
    Integer known = indexOfSpelling.get(text);
    if (known != null) {
      return known;
    }
    Time time = checked(table.hints().timeParser().parse(text), text, line);
    if (firstWithTwoReadings < 0 && time.value() != time.other()) {
      firstWithTwoReadings = size;
      twofoldText = text;
      twofoldLine = line;
    }
    values.add(time.value());
    if (time.rest() != 0) {
      rests = size < rests.length ? rests : Arrays.copyOf(rests, size + size / 2 + 16);
      rests[size] = (float) time.rest();
    }
    if (firstWithTwoReadings >= 0) {
      others.add(time.other());
    }
    if (size < REMEMBERED_SPELLINGS) {
      indexOfSpelling.put(text, size);
    }
    return size++;
  }

  private Time checked(@Nullable Time time, String text, int line) {
    if (time == null) {
      throw fault(
          line,
          text.isEmpty()
              ? "the time is empty. Fill it in, or name the right column with --time-column (none takes the rows in their order)."
              : quoted(text)
                  + " is not a time. Give its pattern, as in --time-format d/M/yyyy; or name the"
                  + " right column with --time-column (none takes the rows in their order).");
    }
    if (first == null) {
      first = time;
      firstText = text;
      firstLine = line;
    }
    valuesHold &= !Double.isNaN(time.value());
    othersHold &= !Double.isNaN(time.other());
    if (!time.isOfKind(first) || !(valuesHold || othersHold)) {
      throw fault(
          line,
          "the time %s is not written like those above it, such as %s on line %d. Mend it, or give"
                  .formatted(quoted(text), quoted(firstText), firstLine)
              + " --time-format.");
    }
    return time;
  }

  public int size() {
    return size;
  }

  /** Ends the collecting, with the times as they were written. */
  public TimeAxis written() {
    Scale scale = first == null ? Scale.NUMBER : first.scale();
    double[] times = values.drain();
    if (firstWithTwoReadings >= 0) {
      double[] second = times.clone();

      for (int at = firstWithTwoReadings; at < size; at++) {
        second[at] = others.get(at - firstWithTwoReadings);
      }
      others = new DoubleList();
      times = prefersSecond(scale, times, second) ? second : times;
    }
    return new TimeAxis(times, rests, scale, Double.NaN);
  }

  /** Moves the written times, in place, to the scale on which steps are counted. */
  public TimeAxis inSteps(TimeAxis written, TimeStep step) {
    TimeStep gap = table.hints().events().sessionGap();
    return new TimeUnitInference(written, firstLine, notes)
        .axis(step, gap == null ? step.unit() : gap.unit());
  }

  /** How the file spells the positions of an axis, as far as that is remembered. */
  Map<Double, String> spellings(TimeAxis axis) {
    Map<Double, String> spellings = new HashMap<>();
    indexOfSpelling.forEach(
        (text, index) ->
            spellings.merge(
                axis.position(index), text, BinaryOperator.minBy(Comparator.naturalOrder())));
    return spellings;
  }

  private boolean prefersSecond(Scale scale, double[] times, double[] second) {
    if (!valuesHold || !othersHold) {
      return othersHold;
    }
    return switch (scale) {
      // Local midnights are evenly spaced on the local clock; hours are, only in UTC.
      case ZONED ->
          table.timeStep().unit() == TimeStep.Unit.ROW || !TimeUnitInference.shareTimeOfDay(times);
      case DATE -> isMonthFirst(times, second);
      default -> false;
    };
  }

  private boolean isMonthFirst(double[] dayFirst, double[] monthFirst) {
    boolean isDayFirst = TimeUnitInference.areMonthly(dayFirst);
    if (!isDayFirst && !TimeUnitInference.areMonthly(monthFirst)) {
      throw fault(
          twofoldLine,
          quoted(twofoldText)
              + " could have the day or the month first. Give its pattern, as in --time-format"
              + " d/M/yyyy or --time-format M/d/yyyy.");
    }
    notes.add(
        "dates such as %s were read with the %s first; see --time-format."
            .formatted(quoted(twofoldText), isDayFirst ? "day" : "month"));
    return !isDayFirst;
  }
}
