package io.panelmix.panel;

import java.util.Arrays;
import java.util.Objects;

/** A growing list of unboxed integers. */
public final class IntList {
  private int[] items = new int[8];
  private int size;

  public void add(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, size + (size >> 1));
    }
    items[size++] = item;
  }

  public int get(int index) {
    return items[Objects.checkIndex(index, size)];
  }

  public int size() {
    return size;
  }

  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }
}
