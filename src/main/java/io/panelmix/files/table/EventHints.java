package io.panelmix.files.table;

import io.panelmix.files.time.TimeStep;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about turning dated events into steps.
 *
 * @param dayStart the second of the day at which clock times begin
 * @param sessionGap the longest pause across which a transition counts
 * @param carryUntil the last time to which states are carried, or {@link #END}
 */
public record EventHints(
    @Nullable Double dayStart,
    @Nullable TimeStep sessionGap,
    boolean carryForward,
    @Nullable String carryUntil) {
  /** In place of a time: the last one in the file. */
  public static final String END = "end";

  /** Whether these hints make sense only for a long table. */
  public boolean needLongTable() {
    return carryForward || sessionGap != null;
  }
}
