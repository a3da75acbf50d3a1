package io.panelmix.report.chart;

import io.panelmix.report.words.NumberFormats;
import java.util.List;
import java.util.stream.Stream;

/** The share of time in each state as one bar, with the names that fit written on it. */
public final class TimeBar {
  private static final double HEIGHT = 22;

  private TimeBar() {}

  public static Element draw(List<StateColours.Band> bands) {
    Svg svg = new Svg(Svg.COLUMN, HEIGHT, "Time observed in each state");
    svg.add(Svg.box(0, 0, Svg.COLUMN, HEIGHT, Palette.TRACK));
    double x = 0;
    for (StateColours.Band band : bands) {
      double width = Svg.COLUMN * band.share();
      String name = NumberFormats.name(band.name(), 60);
      String share = NumberFormats.percent(band.share());
      double middle = x + width / 2;
      svg.add(
          Svg.box(x, 0, width, HEIGHT, band.colour())
              .with("class", "part")
              .add(Svg.tip(name + ": " + share)));
      Stream.of(name + ": " + share, name, share)
          .filter(label -> Svg.SMALL * Svg.width(label) + 2 < width)
          .findFirst()
          .ifPresent(label -> svg.add(Svg.labelOn(band.colour(), middle, HEIGHT / 2, label)));
      x += width;
    }
    return svg.element();
  }
}
