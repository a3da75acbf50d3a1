package io.panelmix.scoring;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The counts of one series, by row and outcome. A row from 0 is one that the model stores; a
 * negative one is a context that the run never met, as {@link SavedRows} numbers those.
 */
final class SeriesCounts {
  private final SavedRows rows;
  private final int[] @Nullable [] stored;
  private final Map<Long, int[]> unseen = new TreeMap<>();

  SeriesCounts(SavedRows rows) {
    this.rows = rows;
    stored = new int[rows.layout().rowCount()][];
  }

  void add(long row, int outcome, int count) {
    int[] counts =
        row < 0 ? unseen.computeIfAbsent(row, key -> new int[rows.width(key)]) : stored[(int) row];
    if (counts == null) {
      counts = new int[rows.width(row)];
      stored[(int) row] = counts;
    }
    counts[outcome] += count;
  }

  int[] of(long row) {
    int[] counts = row < 0 ? unseen.get(row) : stored[(int) row];
    return counts == null ? new int[rows.width(row)] : counts;
  }

  /** The stored rows; one without counts is null. */
  int[] @Nullable [] byRow() {
    return stored;
  }

  Map<Long, int[]> unseen() {
    return unseen;
  }
}
