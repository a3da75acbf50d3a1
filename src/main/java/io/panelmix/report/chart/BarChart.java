package io.panelmix.report.chart;

import java.util.List;

/** A bar chart with its values written on it. */
public final class BarChart {
  private static final double HEIGHT = 130;
  private static final double TOP = 20;
  private static final double BOTTOM = 40;

  /**
   * One bar.
   *
   * @param error half the length of its whisker; none if this is 0 or NaN
   * @param figure what is written above it
   */
  public record Bar(String name, double value, double error, String figure) {}

  private BarChart() {}

  public static Element draw(String axis, List<Bar> bars, double room) {
    double step = Math.min(64, room / Math.max(1, bars.size()));
    double width = Math.max(step * bars.size(), axis.length() * Svg.CHARACTER);
    double margin = (width - step * bars.size()) / 2;
    double scale =
        HEIGHT
            / bars.stream().mapToDouble(BarChart::reach).filter(reach -> reach > 0).max().orElse(1);
    double base = TOP + HEIGHT;
    Svg svg = new Svg(width, base + BOTTOM, axis);
    int longest = bars.stream().mapToInt(bar -> bar.name().length()).max().orElse(1);
    int named = (int) Math.ceil(longest * Svg.CHARACTER / step);
    for (int index = 0; index < bars.size(); index++) {
      Bar bar = bars.get(index);
      double x = margin + (index + 0.5) * step;
      double height = bar.value() * scale;
      svg.add(
          Svg.box(x - 0.4 * step, base - height, 0.8 * step, height, Palette.ACCENT)
              .add(Svg.tip(bar.name() + ": " + bar.figure())));
      if (bar.error() > 0) {
        double low = Math.max(0, bar.value() - bar.error());
        svg.add(Svg.line("whisker", x, base - low * scale, x, base - reach(bar) * scale));
      }
      if (bar.value() > 0 && bar.figure().length() * 6 <= step) {
        svg.add(Svg.label("middle small", x, base - reach(bar) * scale - 9, bar.figure()));
      }
      if (index % named == 0) {
        svg.add(Svg.label("middle", x, base + 12, bar.name()));
      }
    }
    svg.add(
        Svg.line("axis", 0, base, width, base),
        Svg.label("middle soft", width / 2, base + 31, axis));
    return svg.element();
  }

  private static double reach(Bar bar) {
    return bar.value() + (bar.error() > 0 ? bar.error() : 0);
  }
}
