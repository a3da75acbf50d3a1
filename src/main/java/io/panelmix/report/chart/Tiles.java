package io.panelmix.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Rectangles as one outline for each colour, since thousands of elements would bloat the page. */
final class Tiles {
  private final Map<String, StringBuilder> outlines = new TreeMap<>();

  void add(double x, double y, double width, double height, String fill) {
    outlines
        .computeIfAbsent(fill, colour -> new StringBuilder())
        .append(Svg.step("M", x, y))
        .append(Svg.step("h", width))
        .append(Svg.step("v", height))
        .append(Svg.step("h", -width))
        .append('z');
  }

  /** The paths of the tiles so far, which are then forgotten. */
  Stream<Element> take() {
    List<Element> paths = new ArrayList<>();
    outlines.forEach(
        (fill, d) ->
            paths.add(Element.of("path.tiles").with("fill", fill).with("d", d.toString())));
    outlines.clear();
    return paths.stream();
  }
}
