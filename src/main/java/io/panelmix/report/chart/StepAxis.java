package io.panelmix.report.chart;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The time axis of a plot, with the file's own labels if it has any, and else the steps from 1.
 *
 * @param periods the positions, from 1, at which the model's periods begin
 */
public record StepAxis(int steps, List<String> labels, List<Integer> periods) {
  static final double HEIGHT = 22;

  private static final double LONGEST_LABEL = 130;
  private static final double GAP = 10;

  /** Labels often count months or hours, where numbers read best in fives. */
  private static final int[] LABEL_STRIDES = {1, 2, 3, 4, 6, 12};

  private static final int[] NUMBER_STRIDES = {1, 2, 5, 10, 20, 25, 50};

  StepAxis upTo(int most) {
    return new StepAxis(Math.min(most, steps), labels, periods);
  }

  /**
   * Under a plot that reaches from {@code left} to the figure's right edge and down to {@code y}.
   */
  void draw(Svg svg, double left, double y) {
    double across = (Svg.COLUMN - left) / steps;
    for (int start : periods) {
      if (start <= steps) {
        double x = left + (start - 1) * across;
        svg.add(Svg.line("cut", x, 0, x, y).add(Svg.tip("A period begins at step " + start)));
      }
    }
    int stride = stride(left, across);
    double taken = -GAP;
    for (int step = 0;
        step < steps;
        step = step == 0 && labels.isEmpty() && stride > 1 ? stride - 1 : step + stride) {
      String label = label(step);
      double half = Svg.SMALL * Svg.width(label) / 2;
      double x = left + (step + 0.5) * across;
      double middle = Math.max(half, Math.min(Svg.COLUMN - half, x));
      if (!label.isEmpty() && middle - half >= taken + GAP / 2) {
        svg.add(
            Svg.line("axis", x, y, x, y + 4),
            Svg.label("middle small soft", middle, y + 12, label));
        taken = middle + half;
      }
    }
  }

  private int stride(double left, double across) {
    double widest =
        labels.isEmpty()
            ? Svg.width(label(steps - 1))
            : IntStream.range(0, Math.min(steps, labels.size()))
                .mapToDouble(step -> Math.min(LONGEST_LABEL, Svg.width(labels.get(step))))
                .max()
                .orElseThrow();
    // The first label is pushed right if it would stick out of the figure.
    double pushed = Math.max(0, Svg.SMALL * Svg.width(label(0)) / 2 - left - across / 2);
    double least = (Svg.SMALL * widest + GAP + pushed) / across;
    int[] strides = labels.isEmpty() ? NUMBER_STRIDES : LABEL_STRIDES;
    int longest = strides[strides.length - 1];
    return IntStream.of(strides)
        .filter(stride -> stride >= least)
        .findFirst()
        .orElse(longest * (int) Math.ceil(least / longest));
  }

  private String label(int step) {
    if (labels.isEmpty()) {
      return Integer.toString(step + 1);
    }
    return step < labels.size() ? Svg.fitted(labels.get(step), LONGEST_LABEL) : "";
  }
}
