package io.panelmix.report.words;

import io.panelmix.summary.Changes;
import io.panelmix.summary.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The series that went from one cluster to another, or stayed, since the previous snapshot.
 *
 * @param from a previous id, or {@link #JOINED}
 */
public record Flow(int from, int to, int series) {
  /** Where new series come from. */
  public static final int JOINED = Integer.MAX_VALUE;

  /**
   * In order of their ids. Series that left are in none, since a summary does not tell from where.
   */
  public static List<Flow> allOf(Summary summary, Changes changes) {
    Map<String, Integer> earlier = new HashMap<>();
    changes.moved().forEach(move -> earlier.put(move.series(), move.from()));
    changes.joined().forEach(series -> earlier.put(series, JOINED));
    Map<Integer, Map<Integer, Integer>> counts = new TreeMap<>();
    for (int series = 0; series < summary.seriesIds().size(); series++) {
      int to = summary.assignments().get(series);
      counts
          .computeIfAbsent(
              earlier.getOrDefault(summary.seriesIds().get(series), to), from -> new TreeMap<>())
          .merge(to, 1, Integer::sum);
    }
    List<Flow> flows = new ArrayList<>();
    counts.forEach(
        (from, row) -> row.forEach((to, series) -> flows.add(new Flow(from, to, series))));
    return flows;
  }

  /** The largest of those from one cluster to another. */
  public static List<Flow> largestMoves(List<Flow> flows, int most) {
    return flows.stream()
        .filter(flow -> flow.from != flow.to && flow.from != JOINED)
        .sorted(Comparator.comparingInt(flow -> -flow.series))
        .limit(most)
        .toList();
  }

  public String inWords() {
    String count = NumberFormats.count(series);
    if (from == JOINED) {
      return count + " joined " + to;
    }
    return from == to ? count + " stayed in " + to : count + " from " + from + " to " + to;
  }
}
