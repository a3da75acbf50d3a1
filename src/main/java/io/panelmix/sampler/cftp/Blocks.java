package io.panelmix.sampler.cftp;

import java.util.Arrays;

/** Disjoint, non-empty sets of series that change in place. Their order means nothing. */
final class Blocks {
  /** In place of an index: a block of its own. */
  static final int NEW = -1;

  private final int[] masks;
  private int count;

  Blocks(int seriesCount) {
    masks = new int[seriesCount];
  }

  int count() {
    return count;
  }

  int mask(int block) {
    return masks[block];
  }

  int[] masks() {
    return Arrays.copyOf(masks, count);
  }

  /** The index of the block that holds the members. */
  int find(int members) {
    int block = 0;
    while ((masks[block] & members) == 0) {
      block++;
    }
    return block;
  }

  /** How many blocks share a series with {@code members}. */
  int countMeeting(int members) {
    int meeting = 0;
    for (int block = 0; block < count; block++) {
      meeting += (masks[block] & members) == 0 ? 0 : 1;
    }
    return meeting;
  }

  void clear() {
    count = 0;
  }

  /** Puts the members into a block, or into a {@link #NEW} one. */
  void add(int members, int block) {
    if (block == NEW) {
      masks[count++] = members;
    } else {
      masks[block] |= members;
    }
  }

  /** Takes out members of one block, and drops that block if they were all it had. */
  void remove(int members) {
    int block = find(members);
    masks[block] &= ~members;
    if (masks[block] == 0) {
      masks[block] = masks[--count];
    }
  }
}
