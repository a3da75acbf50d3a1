package io.panelmix.files.series;

import io.panelmix.files.text.Messages;
import io.panelmix.files.time.Time;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Names the positions of the series by their times, provided that all series agree on them. */
public final class StepLabels {
  private static final int MOST_LABELS = 100_000;

  private final TimeAxis axis;
  private final double step;
  private double[] times = new double[0];
  private boolean shared = true;

  /** The step is NaN if it has no fixed length. */
  public StepLabels(TimeAxis axis, double step) {
    this.axis = axis;
    this.step = step;
  }

  /** Says that a series has some steps from this position on, the first of them at this time. */
  public void offer(long position, double time, long steps) {
    shared &= position + steps <= MOST_LABELS;
    for (int done = 0; shared && done < steps; done++) {
      int at = (int) position + done;
      if (at >= times.length) {
        int known = times.length;
        times = Arrays.copyOf(times, 2 * at + 1);
        Arrays.fill(times, known, times.length, Double.NaN);
      }
      double own = done == 0 ? time : time + done * step;
      shared = Double.isNaN(times[at]) || Math.abs(times[at] - own) <= 4 * Math.ulp(own);
      times[at] = own;
    }
  }

  /** Uses the file's own spelling, unless times were rounded or the file lacks some. */
  public List<String> list(TimeColumn column) {
    int count = shared ? times.length : 0;
    while (count > 0 && Double.isNaN(times[count - 1])) {
      count--;
    }
    double[] used = Arrays.copyOf(times, count);
    Map<Double, String> spellings =
        count > 0 && Double.isNaN(axis.givenStep()) ? column.spellings(axis) : Map.of();
    boolean spelled =
        Arrays.stream(used).allMatch(time -> Double.isNaN(time) || spellings.containsKey(time));
    return Arrays.stream(used)
        .mapToObj(
            time ->
                spelled || Double.isNaN(time)
                    ? spellings.getOrDefault(time, "")
                    : label(time, used[0]))
        .toList();
  }

  private String label(double time, double first) {
    long whole = (long) Math.floor(time);
    if (axis.scale == Time.Scale.NUMBER) {
      return Messages.number(time);
    }
    if (axis.scale == Time.Scale.MONTH || axis.scale == Time.Scale.QUARTER) {
      String year = Long.toString(whole / 12);
      if (step % 12 == 0 && whole % 12 == 0) {
        return year;
      }
      return step % 3 == 0 && whole % 3 == 0
          ? year + " Q" + (whole % 12 / 3 + 1)
          : String.format(Locale.ROOT, "%s-%02d", year, whole % 12 + 1);
    }
    LocalDateTime date = LocalDateTime.ofEpochSecond(whole, 0, ZoneOffset.UTC);
    if (step % Time.DAY == 0) {
      return date.toLocalDate().toString();
    }
    return first >= 0 && first < 2 * Time.DAY
        ? date.toLocalTime().toString()
        : date.toString().replace('T', ' ');
  }
}
