package io.panelmix.panel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The equal series for which one row of a file stands. */
public final class Copies {
  private Copies() {}

  /** The series that are not copies, in order. */
  public static IntStream originals(Panel panel) {
    return IntStream.range(0, panel.seriesCount()).filter(series -> panel.frequency(series) > 0);
  }

  /** For each series its id, or that of the series of which it is a copy. */
  public static List<String> originalIds(Panel panel) {
    List<String> ids = new ArrayList<>(panel.seriesCount());
    originals(panel)
        .forEach(
            series ->
                ids.addAll(
                    Collections.nCopies(panel.frequency(series), panel.seriesIds().get(series))));
    return ids;
  }

  static Panel repeated(Panel panel, int[] times) {
    check(panel, times);
    String mark = markOutside(panel.seriesIds());
    List<String> ids = new ArrayList<>();
    List<byte @Nullable []> values = new ArrayList<>();
    int[] frequencies = new int[IntStream.of(times).sum()];
    int[] firstEntries = new int[frequencies.length + 1];
    IntList cells = new IntList();
    IntList counts = new IntList();
    for (int series = 0; series < times.length; series++) {
      String id = panel.seriesIds().get(series);
      frequencies[ids.size()] = times[series];
      for (int copy = 1; copy <= times[series]; copy++) {
        ids.add(copy == 1 ? id : id + mark + copy);
        values.add(panel.values.get(series));
        for (int entry = panel.firstEntry(series); entry < panel.firstEntry(series + 1); entry++) {
          cells.add(panel.cellAt(entry));
          counts.add(panel.countAt(entry));
        }
        firstEntries[ids.size()] = cells.size();
      }
    }
    SparseCounts all =
        new SparseCounts(panel.counts.layout(), firstEntries, cells.toArray(), counts.toArray());
    return new Panel(panel.states(), List.copyOf(ids), all, values, frequencies);
  }

  private static void check(Panel panel, int[] times) {
    if (times.length != panel.seriesCount() || IntStream.of(times).anyMatch(each -> each < 1)) {
      throw new InvalidInputException(
          "each of the " + panel.seriesCount() + " series needs a frequency of 1 or more");
    }
    long series = IntStream.of(times).asLongStream().sum();
    if (series > Panel.MAX_SERIES) {
      throw new InvalidInputException(
          "the frequencies add up to " + series + " series, past the limit of " + Panel.MAX_SERIES);
    }
    long transitions =
        IntStream.range(0, times.length)
            .mapToLong(at -> (long) times[at] * panel.transitionCount(at))
            .sum();
    if (transitions > Panel.MAX_TRANSITIONS) {
      throw new InvalidInputException(
          "the frequencies make "
              + transitions
              + " transitions, past the limit of "
              + Panel.MAX_TRANSITIONS);
    }
  }

  /** A run of number signs that no id holds, so that no copy takes an id that is in use. */
  private static String markOutside(List<String> ids) {
    String mark = "#";
    for (String id : ids) {
      while (id.contains(mark)) {
        mark += "#";
      }
    }
    return mark;
  }
}
