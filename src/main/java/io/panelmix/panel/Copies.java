package io.panelmix.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The equal series for which one row of a file stands. A copy is known by its id, so that a
 * snapshot or a saved summary of any format still tells it. A user's own id may look the same, so a
 * copy must also equal the series before it.
 */
public final class Copies {
  private static final String MARK = "#copy";
  private static final Pattern NUMBER = Pattern.compile("[1-9][0-9]{0,8}");

  private final List<String> ids;
  private final IntPredicate equalsPrevious;

  /** The predicate says whether a series equals the one before it, in all that is known of them. */
  public Copies(List<String> ids, IntPredicate equalsPrevious) {
    this.ids = ids;
    this.equalsPrevious = equalsPrevious;
  }

  public static Copies in(Panel panel) {
    return new Copies(panel.seriesIds(), series -> areEqual(panel, series - 1, series));
  }

  /** The series that are not copies, in order. */
  public IntStream originals() {
    return IntStream.range(0, ids.size()).filter(series -> !isCopy(series));
  }

  /** The number of series that this one stands for, itself included; 0 if it is a copy. */
  public int frequency(int series) {
    if (isCopy(series)) {
      return 0;
    }
    int end = series + 1;
    while (end < ids.size() && isCopy(end)) {
      end++;
    }
    return end - series;
  }

  /** Copy number k follows copy k - 1, and the original is number 1. */
  public boolean isCopy(int series) {
    String id = ids.get(series);
    int mark = id.lastIndexOf(MARK);
    String digits = mark < 0 ? "" : id.substring(mark + MARK.length());
    if (mark < 0 || !NUMBER.matcher(digits).matches()) {
      return false;
    }
    int number = Integer.parseInt(digits);
    String original = id.substring(0, mark);
    return number > 1
        && number <= series + 1
        && ids.get(series + 1 - number).equals(original)
        && ids.get(series - 1).equals(idOf(original, number - 1))
        && equalsPrevious.test(series);
  }

  /** For each series its id, or that of the series of which it is a copy. */
  public List<String> originalIds() {
    List<String> originals = new ArrayList<>(ids.size());
    for (int series = 0; series < ids.size(); series++) {
      originals.add(isCopy(series) ? originals.get(series - 1) : ids.get(series));
    }
    return originals;
  }

  /** Whether the id holds the mark of a copy, whatever its place. */
  public static boolean isMarked(String id) {
    return id.contains(MARK);
  }

  private static String idOf(String original, int number) {
    return number == 1 ? original : original + MARK + number;
  }

  private static boolean areEqual(Panel panel, int one, int other) {
    byte[] values = panel.values.get(one);
    return Arrays.equals(values, panel.values.get(other))
        && (values != null || panel.counts.signature(one).equals(panel.counts.signature(other)))
        && panel.covariates().stream().allMatch(fact -> fact.level(one) == fact.level(other))
        && panel.channels().values().stream().allMatch(channel -> areEqual(channel, one, other));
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
      if (isMarked(id)) {
        throw new InvalidInputException(
            "the id "
                + UserText.quoted(id)
                + " holds "
                + MARK
                + ", which marks the copies of a series");
      }
      for (int copy = 1; copy <= times[series]; copy++) {
        ids.add(idOf(id, copy));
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
