package io.panelmix.files.series;

import io.panelmix.files.text.ReadException;
import io.panelmix.files.time.Time;
import io.panelmix.panel.IntList;
import org.jspecify.annotations.Nullable;

/** The values of an order column by row, with more digits than a double has, as 64-bit ids need. */
public final class OrderValues {
  private final DoubleList values = new DoubleList();

  // These two end at the last row that needs them, so they are usually empty.
  private final IntList restBits = new IntList();
  private final DoubleList monthFirst = new DoubleList();

  private int size;
  private int monthFirstSize;
  private boolean dayFirstHolds = true;
  private boolean monthFirstHolds = true;

  /** Adds a row's value, or null if it has none. The direction is -1 if values fall with time. */
  public void add(@Nullable Time time, int direction) {
    values.add(
        time == null
            ? Double.NaN
            : direction * (time.scale() == Time.Scale.ZONED ? time.other() : time.value()));
    if (time != null && time.rest() != 0) {
      while (restBits.size() < size) {
        restBits.add(0);
      }
      restBits.add(Float.floatToIntBits((float) (direction * time.rest())));
    }
    if (time != null && time.scale() == Time.Scale.DATE && time.value() != time.other()) {
      dayFirstHolds &= !Double.isNaN(time.value());
      monthFirstHolds &= !Double.isNaN(time.other());
      for (; monthFirstSize <= size; monthFirstSize++) {
        monthFirst.add(
            monthFirstSize < size ? values.get(monthFirstSize) : direction * time.other());
      }
    }
    size++;
  }

  boolean has(int row) {
    return !Double.isNaN(values.get(row)) || !Double.isNaN(withMonthFirst(row));
  }

  int compare(int row, int other) {
    int byDay = Double.compare(values.get(row), values.get(other));
    int byMonth = Double.compare(withMonthFirst(row), withMonthFirst(other));
    if (dayFirstHolds == monthFirstHolds && byDay != byMonth) {
      throw new ReadException(
          "the dates of the order column could have the day or the month first. Give their pattern with --time-format, or write them as 2024-01-31.");
    }
    int coarse = dayFirstHolds ? byDay : byMonth;
    return coarse != 0 ? coarse : Float.compare(rest(row), rest(other));
  }

  private double withMonthFirst(int row) {
    return row < monthFirstSize ? monthFirst.get(row) : values.get(row);
  }

  private float rest(int row) {
    return row < restBits.size() ? Float.intBitsToFloat(restBits.get(row)) : 0;
  }
}
