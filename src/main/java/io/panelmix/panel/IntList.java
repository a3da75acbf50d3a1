package io.panelmix.panel;

import java.util.Arrays;
import java.util.Objects;

/**
 * A growing list of unboxed integers. It is kept in pages, so a long one is never copied to grow.
 */
public final class IntList {
  private static final int PAGE_BITS = 14;
  private static final int PAGE = 1 << PAGE_BITS;

  private int[][] pages = {new int[8]};
  private int size;

  public void add(int item) {
    int page = size >> PAGE_BITS;
    int at = size & (PAGE - 1);
    if (page == pages.length) {
      pages = Arrays.copyOf(pages, 2 * page);
    }
    if (page > 0 && at == 0) {
      pages[page] = new int[PAGE];
    } else if (at == pages[page].length) {
      pages[page] = Arrays.copyOf(pages[page], 2 * at);
    }
    pages[page][at] = item;
    size++;
  }

  public int get(int index) {
    return pages[Objects.checkIndex(index, size) >> PAGE_BITS][index & (PAGE - 1)];
  }

  public int size() {
    return size;
  }

  public int[] toArray() {
    int[] items = new int[size];
    Arrays.setAll(items, this::get);
    return items;
  }
}
