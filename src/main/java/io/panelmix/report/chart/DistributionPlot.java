package io.panelmix.report.chart;

import io.panelmix.panel.Panel;
import io.panelmix.report.words.NumberFormats;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The share of some series in each state at each step, stacked. Series that have ended or lack a
 * value leave a blank on top, so that a step with few values does not pass for one with many.
 */
public final class DistributionPlot {
  static final double HEIGHT = 170;

  private static final double LEFT = 38;

  /**
   * More steps than this are gathered into about {@link #COLUMNS}, or they would look like noise.
   */
  private static final int MOST_SINGLE_STEPS = 100;

  private static final int COLUMNS = 50;
  private static final int LEVELS = 1000;
  private static final double LABEL_HEIGHT = 13;

  private final StepAxis axis;
  private final List<StateColours.Band> bands;

  /** How many steps make a column. */
  private final int stride;

  /** The share of the series below each band, and then below the blank, by column. */
  private final double[][] floors;

  private record Place(double x, double y) {}

  public DistributionPlot(List<int[]> series, List<StateColours.Band> bands, StepAxis axis) {
    this.axis = axis;
    this.bands = bands;
    stride = axis.steps() <= MOST_SINGLE_STEPS ? 1 : (axis.steps() + COLUMNS - 1) / COLUMNS;
    floors = new double[bands.size() + 1][(axis.steps() + stride - 1) / stride];
    int[] bandOf = new int[Panel.MAX_STATES];
    for (int band = 0; band < bands.size(); band++) {
      for (int state : bands.get(band).states()) {
        bandOf[state] = band;
      }
    }
    for (int[] values : series) {
      for (int step = 0; step < Math.min(values.length, axis.steps()); step++) {
        if (values[step] != Panel.MISSING) {
          floors[1 + bandOf[values[step]]][step / stride]++;
        }
      }
    }
    for (int band = 1; band < floors.length; band++) {
      for (int column = 0; column < floors[band].length; column++) {
        double places = (double) series.size() * (edge(column + 1) - edge(column));
        floors[band][column] = floors[band - 1][column] + floors[band][column] / places;
      }
    }
  }

  /** Whether some series lack a value at some step. */
  public boolean hasBlank() {
    return DoubleStream.of(floors[bands.size()]).anyMatch(top -> top < 1 - 0.5 / LEVELS);
  }

  public Element draw(String description) {
    Svg svg = new Svg(Svg.COLUMN, HEIGHT + StepAxis.HEIGHT, description);
    Element areas = Svg.scaled(LEFT, HEIGHT, across(), -HEIGHT / LEVELS);
    for (int band = bands.size() - 1; band >= 0; band--) {
      areas.add(area(band));
    }
    svg.add(Svg.box(LEFT, 0, Svg.COLUMN - LEFT, HEIGHT, "none").with("class", "frame"), areas);
    IntStream.range(0, bands.size()).forEach(band -> name(svg, band));
    svg.add(
        Svg.label("end small soft", LEFT - 4, 7, "100%"),
        Svg.label("end small soft", LEFT - 4, HEIGHT / 2, "50%"),
        Svg.label("end small soft", LEFT - 4, HEIGHT - 7, "0%"));
    axis.draw(svg, LEFT, HEIGHT);
    return svg.element();
  }

  /** All that lies under the band's top; the bands below are painted over it. */
  private Element area(int band) {
    StringBuilder outline = new StringBuilder("M0 0");
    long level = 0;
    for (int column = 0; column < floors[band].length; column++) {
      long top = Math.round(LEVELS * floors[band + 1][column]);
      if (top != level) {
        outline.append('H').append(edge(column)).append('V').append(top);
        level = top;
      }
    }
    return Element.of("path.area")
        .with("fill", bands.get(band).colour())
        .with("d", outline + "H" + axis.steps() + "V0z")
        .add(Svg.tip(NumberFormats.name(bands.get(band).name(), 60)));
  }

  /**
   * Written where the band has the most room, upright if need be, so that the plot reads without
   * its colours.
   */
  private void name(Svg svg, int band) {
    String name = Svg.fitted(bands.get(band).name(), 130);
    double length = Svg.SMALL * Svg.width(name) + 4;
    String colour = bands.get(band).colour();
    roomiest(band, length, LABEL_HEIGHT)
        .map(at -> Svg.labelOn(colour, at.x, at.y, name))
        .or(
            () ->
                roomiest(band, LABEL_HEIGHT - 2, length)
                    .map(
                        at ->
                            Svg.labelOn(colour, 0, 0, name)
                                .with(
                                    "transform",
                                    Svg.step("translate(", at.x, at.y) + ") rotate(-90)")))
        .ifPresent(svg::add);
  }

  /** The middle of the highest box of this width inside a band, if that is high enough. */
  private Optional<Place> roomiest(int band, double width, double height) {
    int span = (int) Math.ceil(width / (across() * stride));
    double most = height / HEIGHT;
    Optional<Place> best = Optional.empty();
    for (int first = 0; (first + span) * stride <= axis.steps(); first++) {
      double floor = Arrays.stream(floors[band], first, first + span).max().orElseThrow();
      double top = Arrays.stream(floors[band + 1], first, first + span).min().orElseThrow();
      if (top - floor > most) {
        most = top - floor;
        best =
            Optional.of(
                new Place(
                    LEFT + (first + span / 2.0) * stride * across(),
                    HEIGHT * (1 - (floor + top) / 2)));
      }
    }
    return best;
  }

  private int edge(int column) {
    return Math.min(axis.steps(), column * stride);
  }

  private double across() {
    return (Svg.COLUMN - LEFT) / axis.steps();
  }
}
