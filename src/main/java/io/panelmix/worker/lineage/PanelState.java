package io.panelmix.worker.lineage;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a panel's lineage is.
 *
 * @param stamp null if the panel is unknown, or was last written by version 0.1.0
 * @param partition the state partition of the current lineage, or -1 if there is none
 * @param offset its offset there; -1 until it is committed
 * @param value its bytes, if they are in the heap
 * @param copies every state partition with a lineage of the panel; version 0.1.0 left stale ones
 */
@SuppressWarnings("ArrayRecordComponent") // Too large to copy.
record PanelState(
    @Nullable Stamp stamp,
    int partition,
    long offset,
    byte @Nullable [] value,
    List<Integer> copies) {
  boolean isLive() {
    return partition >= 0;
  }

  /** Whether its last snapshot came through this partition of the snapshots. */
  boolean cameFrom(int source) {
    return isLive() && source == (stamp == null ? partition : stamp.partition());
  }
}
