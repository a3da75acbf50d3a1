package io.panelmix.report.chart;

import io.panelmix.panel.Panel;
import io.panelmix.report.words.NumberFormats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Series as rows, coloured by state over time. */
public final class IndexPlot {
  private static final int MOST_STEPS = 200;
  private static final int MOST_ROWS = 85;
  private static final int MOST_TILES = 4000;
  private static final int MOST_NAMED_ROWS = 12;
  private static final double NAME_WIDTH = 80;
  private static final double HEIGHT = DistributionPlot.HEIGHT;

  /** A captioned row has a line of text above its strip. */
  private static final double CAPTIONED_ROW = 34;

  private static final double STRIP = 17;

  private final StateColours colours;
  private final StepAxis axis;

  /** A series and what it is called. */
  public static final class Line {
    final String name;
    final int[] values;

    public Line(String name, int[] values) {
      this.name = name;
      this.values = values;
    }
  }

  private interface SpellVisitor {
    void visit(int state, int start, int length);
  }

  public IndexPlot(StateColours colours, StepAxis axis) {
    this.colours = colours;
    this.axis = axis.upTo(MOST_STEPS);
  }

  public int steps() {
    return axis.steps();
  }

  /** As many of the lines as there is room for, evenly spaced in the order of their values. */
  public List<Line> spaced(List<Line> lines) {
    List<Line> sorted =
        lines.stream().sorted((a, b) -> Arrays.compare(a.values, b.values)).toList();
    int count = Math.min(lines.size(), Math.min(MOST_ROWS, MOST_TILES / steps()));
    return IntStream.range(0, count)
        .mapToObj(row -> sorted.get((int) ((row + 0.5) * sorted.size() / count)))
        .toList();
  }

  /** Thin rows, which are named if they are few. */
  public Element packed(List<Line> lines, String description) {
    boolean named = lines.size() <= MOST_NAMED_ROWS;
    List<String> names =
        lines.stream()
            .limit(named ? lines.size() : 0)
            .map(line -> Svg.fitted(line.name, NAME_WIDTH))
            .toList();
    double left =
        names.stream().mapToDouble(name -> Svg.SMALL * Svg.width(name) + 8).max().orElse(0);
    double down = Math.min(22, HEIGHT / lines.size());
    Svg svg = new Svg(Svg.COLUMN, down * lines.size() + StepAxis.HEIGHT, description);
    Tiles tiles = new Tiles();
    for (int index = 0; index < lines.size(); index++) {
      int row = index;
      forEachSpell(
          lines.get(row),
          (state, start, length) ->
              tiles.add(start, row, length, named ? 0.9 : 1, colours.of(state)));
      if (named) {
        svg.add(Svg.label("end small", left - 6, (row + 0.45) * down, names.get(row)));
      }
    }
    svg.add(Svg.scaled(left, 0, (Svg.COLUMN - left) / steps(), down).add(tiles.take()));
    axis.draw(svg, left, down * lines.size());
    return svg.element();
  }

  /** A few wide rows, each under its name, with the states written on the spells that have room. */
  public Element captioned(List<Line> lines, String description) {
    double across = Svg.COLUMN / steps();
    Svg svg = new Svg(Svg.COLUMN, CAPTIONED_ROW * lines.size() + StepAxis.HEIGHT, description);
    Tiles tiles = new Tiles();
    List<Element> labels = new ArrayList<>();
    for (int row = 0; row < lines.size(); row++) {
      double top = (row + 1) * CAPTIONED_ROW - STRIP;
      labels.add(
          Svg.label("start small halo", 0, top - 7, Svg.fitted(lines.get(row).name, Svg.COLUMN)));
      forEachSpell(
          lines.get(row),
          (state, start, length) -> {
            tiles.add(start * across, top, length * across, STRIP, colours.of(state));
            String name = NumberFormats.name(colours.name(state), 30);
            if (Svg.SMALL * Svg.width(name) + 2 < length * across) {
              labels.add(
                  Svg.labelOn(
                      colours.of(state), (start + length / 2.0) * across, top + STRIP / 2, name));
            }
          });
    }
    svg.add(tiles.take().toArray(Element[]::new));
    axis.draw(svg, 0, CAPTIONED_ROW * lines.size());
    return svg.element().add(labels.stream());
  }

  private void forEachSpell(Line line, SpellVisitor visitor) {
    int length = Math.min(line.values.length, steps());
    for (int start = 0, end = 0; start < length; start = end) {
      while (end < length && line.values[end] == line.values[start]) {
        end++;
      }
      if (line.values[start] != Panel.MISSING) {
        visitor.visit(line.values[start], start, end - start);
      }
    }
  }
}
