package io.panelmix.files.series;

import io.panelmix.panel.IntList;
import java.util.Arrays;

/** A growing list of unboxed doubles, as their two halves. */
public final class DoubleList {
  private IntList halves = new IntList();

  public void add(double item) {
    long bits = Double.doubleToRawLongBits(item);
    halves.add((int) (bits >>> Integer.SIZE));
    halves.add((int) bits);
  }

  public double get(int index) {
    return Double.longBitsToDouble(
        (long) halves.get(2 * index) << Integer.SIZE
            | Integer.toUnsignedLong(halves.get(2 * index + 1)));
  }

  /** Gives the items and forgets them, so that ten million are not held twice. */
  public double[] drain() {
    double[] items = new double[halves.size() / 2];
    Arrays.setAll(items, this::get);
    halves = new IntList();
    return items;
  }
}
