package io.panelmix.panel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The equal series for which one row of a file stands. They are known by their ids alone, so that a
 * snapshot or a saved summary of any format still tells them.
 */
public final class Copies {
  private static final String MARK = "#copy";
  private static final Pattern NUMBER = Pattern.compile("[1-9][0-9]{0,8}");

  private Copies() {}

  /** The series that are not copies, in order. */
  public static IntStream originals(List<String> ids) {
    return IntStream.range(0, ids.size()).filter(series -> !isCopy(ids, series));
  }

  /** The number of series that this one stands for, itself included; 0 if it is a copy. */
  public static int frequency(List<String> ids, int series) {
    if (isCopy(ids, series)) {
      return 0;
    }
    int end = series + 1;
    while (end < ids.size() && isCopy(ids, end)) {
      end++;
    }
    return end - series;
  }

  /** Copy number k stands k - 1 places after its original. */
  public static boolean isCopy(List<String> ids, int series) {
    String id = ids.get(series);
    int mark = id.lastIndexOf(MARK);
    String number = mark < 0 ? "" : id.substring(mark + MARK.length());
    if (mark < 0 || !NUMBER.matcher(number).matches()) {
      return false;
    }
    int original = series + 1 - Integer.parseInt(number);
    return original >= 0 && ids.get(original).equals(id.substring(0, mark));
  }

  /** For each series its id, or that of the series of which it is a copy. */
  public static List<String> originalIds(Panel panel) {
    List<String> ids = new ArrayList<>(panel.seriesCount());
    originals(panel.seriesIds())
        .forEach(
            series ->
                ids.addAll(
                    Collections.nCopies(panel.frequency(series), panel.seriesIds().get(series))));
    return ids;
  }

  static Panel repeated(Panel panel, int[] times) {
    check(panel, times);

    List<String> ids = new ArrayList<>();
    List<byte @Nullable []> values = new ArrayList<>();
    int[] firstEntries = new int[IntStream.of(times).sum() + 1];
    IntList cells = new IntList();
    IntList counts = new IntList();
    for (int series = 0; series < times.length; series++) {
      String id = panel.seriesIds().get(series);
      if (id.contains(MARK)) {
        throw new InvalidInputException(
            "the id "
                + UserText.quoted(id)
                + " holds "
                + MARK
                + ", which marks the copies of a series");
      }
      for (int copy = 1; copy <= times[series]; copy++) {
        ids.add(copy == 1 ? id : id + MARK + copy);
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
    return new Panel(panel.states(), List.copyOf(ids), all, values);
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
}
