package io.panelmix.report.chart;

import io.panelmix.report.words.ClusterWords;
import io.panelmix.report.words.NumberFormats;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A square matrix of probabilities, with numbers in the cells while they fit. */
public final class HeatMap {
  public static final int MOST_WRITTEN = 20;

  private static final double NAME_WIDTH = 125;
  private static final double LINE = 11;
  private static final double GAP = 6;

  /** Past this many rows, a tip for each cell would bloat the page. */
  private static final int MOST_TIPPED = 10;

  /** In small cells, a probability under this is only shaded. */
  private static final double LEAST_WRITTEN = 0.005;

  private static final double LEAST_OF_MANY = 0.03;

  /** In a long rough row, smaller ones are mostly the prior's. */
  private static final double LEAST_ROUGH = 0.1;

  private static final double COUNT_BAR = 30;
  private static final double COUNT_WIDTH = 84;

  /** The probability in a cell, and what a pointer over it shows. */
  public interface Cells {
    double value(int row, int column);

    String tip(int row, int column);
  }

  private final List<String> names;
  private final Cells cells;
  private final double side;
  private final double left;
  private final double top;
  private final boolean slanted;
  private final List<Element> figures = new ArrayList<>();

  /** {@code room} is the width that the cells should fill. */
  public HeatMap(List<String> names, Cells cells, double room) {
    this.names = names.stream().map(name -> Svg.fitted(name, NAME_WIDTH)).toList();
    this.cells = cells;
    int size = names.size();
    side =
        size <= MOST_WRITTEN
            ? Math.max(24, Math.min(56, Math.floor(room / size)))
            : Math.max(5, Math.floor(520.0 / size));
    double nameWidth = this.names.stream().mapToDouble(Svg::width).max().orElseThrow();
    slanted = nameWidth > side - 2;
    left = nameWidth + 3 * GAP;
    top = slanted ? 0.82 * nameWidth + 3 * GAP : 20;
  }

  /** A heat map is drawn once. */
  public Element draw(String description) {
    Svg svg = frame(description, 2);
    for (int row = 0; row < names.size(); row++) {
      cells(svg, row, false);
      labels(svg, row, "");
    }
    return svg.element().add(figures.stream());
  }

  /**
   * With the count behind each row beside it. A row with few is pale, and one with none is blank.
   */
  public Element draw(String description, List<Integer> counts) {
    int most = Collections.max(counts);
    Svg svg =
        frame(
            description,
            GAP + Math.max(COUNT_WIDTH, COUNT_BAR + GAP + Svg.width(NumberFormats.count(most))));
    double right = left + names.size() * side + GAP;
    for (int row = 0; row < names.size(); row++) {
      int count = counts.get(row);
      double y = top + row * side;
      boolean few = count < ClusterWords.FEW_TRANSITIONS;
      if (few) {
        svg.add(Svg.box(left, y, names.size() * side, side, "#fff"));
      }
      if (count > 0) {
        cells(svg, row, few);
        svg.add(
            Svg.box(
                right,
                y + side / 2 - 4,
                COUNT_BAR * Math.log1p(count) / Math.log1p(most),
                8,
                Palette.OTHERS));
      }
      if (few) {
        svg.add(Svg.box(left, y + 1, names.size() * side, side - 2, "none").with("class", "apart"));
      }
      svg.add(
          Svg.label(
              "start small" + (few ? " rough" : " soft"),
              right + COUNT_BAR + GAP,
              y + side / 2,
              NumberFormats.count(count)));
      labels(svg, row, count == 0 ? "†" : "");
    }
    return svg.element().add(figures.stream());
  }

  private Svg frame(String description, double beside) {
    double extent = names.size() * side;
    Svg svg =
        new Svg(
            left + extent + Math.max(beside, slanted ? 0.7 * top : 0),
            top + extent + GAP,
            description);
    svg.add(Svg.box(left, top, extent, extent, Palette.probability(0)));
    return svg;
  }

  private void cells(Svg svg, int row, boolean rough) {
    boolean small = side < 34;
    double least =
        names.size() <= MOST_TIPPED ? LEAST_WRITTEN : rough ? LEAST_ROUGH : LEAST_OF_MANY;
    for (int column = 0; column < names.size(); column++) {
      double value = cells.value(row, column);
      double x = left + column * side;
      double y = top + row * side;
      String fill = rough ? "#fff" : Palette.probability(value);
      if (names.size() <= MOST_TIPPED) {
        svg.add(
            Svg.box(x, y, side, side, fill)
                .with("class", "cell")
                .add(Svg.tip(cells.tip(row, column))));
      } else if (!rough && !fill.equals(Palette.probability(0))) {
        svg.tile(x, y, side, side, fill);
      }
      if (names.size() <= MOST_WRITTEN && (!small || value >= least)) {
        String figure = NumberFormats.decimals(value, 2);
        String classes =
            "middle value"
                + (small ? " small" : "")
                + (rough ? " rough" : Palette.isDark(value) ? " light" : "");
        figures.add(
            Svg.label(
                classes,
                x + side / 2,
                y + side / 2,
                small ? figure.replaceFirst("^0", "").replace("1.00", "1") : figure));
      }
    }
  }

  private void labels(Svg svg, int index, String mark) {
    if (index % (int) Math.ceil(LINE / side) != 0) {
      return;
    }
    String name = names.get(index);
    double middle = (index + 0.5) * side;
    String size = side < 16 ? " small" : "";
    svg.add(Svg.label("end" + size, left - GAP, top + middle, name + mark));
    if (slanted) {
      svg.add(
          Svg.label("start" + size, 0, 0, name)
              .with(
                  "transform", Svg.step("translate(", left + middle, top - GAP) + ") rotate(-55)"));
    } else {
      svg.add(Svg.label("middle" + size, left + middle, top / 2, name));
    }
  }
}
