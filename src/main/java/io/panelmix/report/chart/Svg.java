package io.panelmix.report.chart;

import io.panelmix.report.words.NumberFormats;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** A drawing, in pixels. It shrinks a little to fit the page, and past that scrolls sideways. */
public final class Svg {
  /** About the widest that a character of a label is, on average. */
  public static final double CHARACTER = 7.2;

  /** The width of a figure that fills a phone, and of which three fill a desktop. */
  public static final double COLUMN = 330;

  /** The size of small text against the usual. */
  static final double SMALL = 0.875;

  /** Any smaller, and the text is hard to read. */
  private static final double LEAST_SCALE = 0.75;

  private final Element root;

  private final Tiles tiles = new Tiles();

  /** The description is for screen readers. */
  public Svg(double width, double height, String description) {
    root =
        Element.of("svg")
            .with(
                "viewBox",
                "0 0 " + NumberFormats.coordinate(width) + " " + NumberFormats.coordinate(height))
            .with("width", width)
            .with("height", height)
            .with("style", "min-width:" + Math.round(LEAST_SCALE * width) + "px")
            .with("role", "img")
            .with("aria-label", description);
  }

  public static Element box(double x, double y, double width, double height, String fill) {
    return Element.of("rect")
        .with("x", x)
        .with("y", y)
        .with("width", width)
        .with("height", height)
        .with("fill", fill);
  }

  /** Text centred on y. The classes say how it is anchored at x: start, middle or end. */
  public static Element label(String classes, double x, double y, String text) {
    return Element.of("text." + classes, text).with("x", x).with("y", y);
  }

  public static Element line(String classes, double x1, double y1, double x2, double y2) {
    return Element.of("line." + classes)
        .with("x1", x1)
        .with("y1", y1)
        .with("x2", x2)
        .with("y2", y2);
  }

  /** About the width of a label of the usual size, in a wide font. */
  static double width(String text) {
    return text.codePoints().mapToDouble(Svg::width).sum();
  }

  private static double width(int point) {
    if (point >= 0x1100) {
      return 15;
    }
    if ("MWmw%@&+<>=#".indexOf(point) >= 0) {
      return 11.5;
    }
    return " .,:;'ijlfrtI()-".indexOf(point) >= 0 ? 4.6 : Character.isUpperCase(point) ? 8.8 : 7.7;
  }

  /** As much of a name from the user as fits this width, safe to show. */
  static String fitted(String name, double room) {
    int most = Math.min(name.length() * 6, (int) (room / 4));
    String shown = NumberFormats.name(name, Math.max(3, most));
    while (width(shown) > room && most > 3) {
      shown = NumberFormats.name(name, --most);
    }
    return shown;
  }

  /**
   * A name on one line of this width, or on two, broken after a space or a sign where it has one.
   */
  static List<String> wrapped(String name, double room) {
    if (width(name) <= room) {
      return List.of(name);
    }
    int split = 0;
    for (int end = 1; end < name.length() && width(name.substring(0, end).strip()) <= room; end++) {
      split = " +-_/".indexOf(name.charAt(end - 1)) >= 0 ? end : split;
    }
    return split == 0
        ? List.of(fitted(name, room))
        : List.of(name.substring(0, split).strip(), fitted(name.substring(split), room));
  }

  /** Small text in the middle of a shape of this colour. */
  static Element labelOn(String fill, double x, double y, String text) {
    return label("middle value small" + (Palette.isDark(fill) ? " light" : ""), x, y, text);
  }

  /** Shapes in units of their own, which keeps thousands of coordinates short. */
  static Element scaled(double x, double y, double across, double down) {
    return Element.of("g")
        .with(
            "transform",
            "matrix(%s 0 0 %s %s %s)"
                .formatted(
                    NumberFormats.decimals(across, 4),
                    NumberFormats.decimals(down, 4),
                    NumberFormats.coordinate(x),
                    NumberFormats.coordinate(y)));
  }

  /** A command of a path, with its coordinates. */
  static String step(String command, double... coordinates) {
    return DoubleStream.of(coordinates)
        .mapToObj(NumberFormats::coordinate)
        .collect(Collectors.joining(" ", command, ""));
  }

  public static Element tip(String text) {
    return Element.of("title", text);
  }

  public void add(Element... shapes) {
    root.add(shapes);
  }

  /** Tiles are drawn last, on top of the shapes. */
  public void tile(double x, double y, double width, double height, String fill) {
    tiles.add(x, y, width, height, fill);
  }

  public Element element() {
    return root.add(tiles.take());
  }
}
