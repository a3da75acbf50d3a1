package io.panelmix.summary;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Keeps the ids of clusters from one snapshot of a panel to the next, and says what changed. */
public final class Continuity {
  /** A series is confidently placed from this probability. */
  private static final double CONFIDENT = 0.9;

  /** How many standard deviations the clear moves must lie above their expected number. */
  private static final double CHANCE_MARGIN = 3;

  private Continuity() {}

  /**
   * The current summary with the ids of the previous one and with its {@link Changes}. Nothing else
   * in it differs, but for the order of the clusters.
   */
  public static Summary link(Lineage previous, Summary current) {
    Lineage now = Lineage.of("", current);
    int[] earlier = positions(now.seriesIds(), previous.seriesIds());
    Succession succession = new Succession(previous, now, earlier);
    List<Changes.Move> moved = new ArrayList<>();
    List<String> joined = new ArrayList<>();
    double expectedClear = 0;
    for (int series = 0; series < earlier.length; series++) {
      String name = now.seriesIds().get(series);
      if (earlier[series] == Matching.NONE) {
        joined.add(name);
        continue;
      }
      double before = previous.confidences().get(earlier[series]);
      double after = now.confidences().get(series);
      boolean clear = (float) Math.min(before, after) >= (float) CONFIDENT;
      // A series that has not changed seems to move only if one of its two placings is wrong.
      expectedClear += clear ? 2 - before - after : 0;
      int from = previous.assignments().get(earlier[series]);
      int to = succession.newId(now.assignments().get(series));
      if (from != to) {
        moved.add(new Changes.Move(name, from, to, clear));
      }
    }
    int tolerance = Math.max(previous.misplacedLimit(), now.misplacedLimit());
    int clearMoves = (int) moved.stream().filter(Changes.Move::clear).count();
    Changes changes =
        new Changes(
            previous.snapshotId(),
            succession.born(),
            succession.ended(),
            succession.splits(),
            succession.merges(),
            moved,
            joined,
            absent(previous.seriesIds(), now.seriesIds()),
            tolerance,
            clearMoves,
            moved.size() > tolerance
                || clearMoves > expectedClear + CHANCE_MARGIN * Math.sqrt(expectedClear));
    return new Renumbering(succession::newId).apply(current, succession.nextId(), changes);
  }

  /** Where each name stands among the others, or {@link Matching#NONE}. */
  static int[] positions(List<String> names, List<String> others) {
    Map<String, Integer> position = new HashMap<>();
    for (int index = 0; index < others.size(); index++) {
      position.put(others.get(index), index);
    }
    return names.stream().mapToInt(name -> position.getOrDefault(name, Matching.NONE)).toArray();
  }

  private static List<String> absent(List<String> names, List<String> others) {
    Set<String> present = new HashSet<>(others);
    return names.stream().filter(name -> !present.contains(name)).toList();
  }
}
