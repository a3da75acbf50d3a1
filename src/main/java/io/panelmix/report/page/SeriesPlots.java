package io.panelmix.report.page;

import io.panelmix.panel.Panel;
import io.panelmix.report.chart.DistributionPlot;
import io.panelmix.report.chart.Element;
import io.panelmix.report.chart.IndexPlot;
import io.panelmix.report.chart.StateColours;
import io.panelmix.report.chart.StepAxis;
import io.panelmix.report.words.NumberFormats;
import io.panelmix.report.words.Sentences;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The plots that need the panel's values, for one channel. All of them share a time axis. */
final class SeriesPlots {
  /** A few long series must not stretch the axis, which ends where this share of them has. */
  private static final double SHOWN_WHOLE = 0.9;

  /** But it goes on to the longest, if that adds no more than this. */
  private static final double SLACK = 1.25;

  private final Panel panel;
  private final StateColours colours;
  private final StepAxis axis;
  private final int longest;

  SeriesPlots(Panel panel, StateColours colours, List<Integer> periods) {
    this.panel = panel;
    this.colours = colours;
    int[] lengths =
        values(panel, everyone(panel)).stream()
            .mapToInt(values -> values.length)
            .sorted()
            .toArray();
    longest = lengths.length == 0 ? 0 : lengths[lengths.length - 1];
    int usual = longest == 0 ? 0 : lengths[(int) (SHOWN_WHOLE * lengths.length)];
    axis = new StepAxis(longest <= SLACK * usual ? longest : usual, panel.stepLabels(), periods);
  }

  /** For a channel, whose states have colours of their own. */
  static SeriesPlots ofChannel(Panel channel, List<Integer> periods) {
    List<Double> time = timeShares(channel, values(channel, everyone(channel)));
    return new SeriesPlots(channel, new StateColours(channel.states(), time), periods);
  }

  /** Empty, like the others, if none of the members came with its values. */
  Optional<Element> distribution(String title, int[] members, boolean withLegend) {
    List<int[]> series = values(panel, members);
    if (series.isEmpty()) {
      return Optional.empty();
    }
    List<StateColours.Band> bands = colours.bands(timeShares(panel, series));
    DistributionPlot plot = new DistributionPlot(series, bands, axis);
    String caption = title + some(series.size(), members) + reach(axis.steps());
    Element figure = Html.figure(caption, plot.draw(caption));
    String key =
        (plot.hasBlank() ? "Blank: series that have ended or lack a value. " : "")
            + (axis.periods().stream().anyMatch(start -> start <= axis.steps())
                ? "Dashed: a period begins."
                : "");
    if (!key.isEmpty()) {
      figure.add(Element.of("p.key", key.strip()));
    }
    return Optional.of(withLegend ? figure.add(Html.legend("Time", bands)) : figure);
  }

  Optional<Element> sequences(int[] members) {
    IndexPlot plot = new IndexPlot(colours, axis);
    List<IndexPlot.Line> lines = new ArrayList<>();
    for (int series : members) {
      valuesOf(panel, series)
          .map(values -> Arrays.copyOf(values, Math.min(values.length, plot.steps())))
          .ifPresent(start -> lines.add(new IndexPlot.Line(panel.seriesIds().get(series), start)));
    }
    if (lines.isEmpty()) {
      return Optional.empty();
    }
    List<IndexPlot.Line> shown = plot.spaced(lines);
    String caption = "Sequences" + some(shown.size(), members) + reach(plot.steps());
    return Optional.of(Html.figure(caption, plot.packed(shown, caption)));
  }

  Optional<Element> typical(List<String> ids, int[] members) {
    List<int[]> all = values(panel, members);
    List<IndexPlot.Line> lines = new ArrayList<>();
    for (String id : ids) {
      IntStream.of(members)
          .filter(series -> panel.seriesIds().get(series).equals(id))
          .boxed()
          .flatMap(series -> valuesOf(panel, series).stream())
          .forEach(values -> lines.add(new IndexPlot.Line(withTwins(id, values, all), values)));
    }
    if (lines.isEmpty()) {
      return Optional.empty();
    }
    IndexPlot plot = new IndexPlot(colours, axis);
    String caption = "Typical members" + reach(plot.steps());
    return Optional.of(Html.figure(caption, plot.captioned(lines, caption)));
  }

  private static String withTwins(String id, int[] values, List<int[]> all) {
    long twins = all.stream().filter(other -> Arrays.equals(other, values)).count() - 1;
    return NumberFormats.name(id, 24)
        + (twins > 0 ? ", and " + NumberFormats.count(twins) + " just like it" : "");
  }

  private static String some(int shown, int[] members) {
    return shown < members.length
        ? ": " + NumberFormats.count(shown) + " of " + NumberFormats.count(members.length)
        : "";
  }

  private String reach(int steps) {
    return steps < longest ? ", first " + Sentences.counted(steps, "step") : "";
  }

  private static List<Double> timeShares(Panel panel, List<int[]> series) {
    double[] counts = new double[panel.stateCount()];
    series.stream()
        .flatMapToInt(IntStream::of)
        .filter(value -> value != Panel.MISSING)
        .forEach(value -> counts[value]++);
    double total = Math.max(1, DoubleStream.of(counts).sum());
    return DoubleStream.of(counts).mapToObj(count -> count / total).toList();
  }

  /**
   * Each series is unpacked as it is read, since all at once would take four times the panel's
   * heap.
   */
  private static List<int[]> values(Panel panel, int[] members) {
    int[] known =
        IntStream.of(members).filter(series -> valuesOf(panel, series).isPresent()).toArray();
    return new AbstractList<>() {
      @Override
      public int[] get(int index) {
        return panel.values(known[index]).orElseThrow();
      }

      @Override
      public int size() {
        return known.length;
      }
    };
  }

  private static Optional<int[]> valuesOf(Panel panel, int series) {
    return panel.values(series).filter(values -> values.length > 0);
  }

  private static int[] everyone(Panel panel) {
    return IntStream.range(0, panel.seriesCount()).toArray();
  }
}
