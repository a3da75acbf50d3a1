package io.panelmix.report.chart;

import io.panelmix.report.words.NumberFormats;
import io.panelmix.summary.SegmentTree;
import io.panelmix.summary.Summary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The tree of merges, from the clusters on the left to one segment on the right, with one cut
 * marked.
 */
public final class Dendrogram {
  private static final double WIDTH = 420;
  private static final double BAR_LEFT = 30;
  private static final double LEAVES = 120;
  private static final double SPAN = WIDTH - LEAVES - 24;
  private static final double AXIS = 38;
  private static final double[] TICKS = {0, 0.05, 0.25, 0.5, 1};

  private final Summary summary;
  private final SegmentTree tree;
  private final StateColours colours;
  private final double row;

  /** Where the branch of a segment begins. */
  private record Node(double x, double y) {}

  public Dendrogram(Summary summary, SegmentTree tree, StateColours colours) {
    this.summary = summary;
    this.tree = tree;
    this.colours = colours;
    row = tree.cuts().size() <= 12 ? 24 : 16;
  }

  /** The cut has this many segments. */
  public Element draw(int marked) {
    double bottom = row * tree.cuts().size();
    Svg svg = new Svg(WIDTH, bottom + AXIS, "The tree of merges");
    Map<List<Integer>, Node> nodes = new HashMap<>();
    for (List<Integer> leaf : leaves()) {
      Node node = new Node(LEAVES, (nodes.size() + 0.5) * row);
      nodes.put(leaf, node);
      leaf(svg, leaf.get(0), node.y);
    }
    for (int count = tree.cuts().size() - 1; count > 0; count--) {
      List<Node> parts =
          only(count + 1, count).stream()
              .map(part -> Objects.requireNonNull(nodes.get(part)))
              .toList();
      Node first = parts.get(0);
      Node second = parts.get(1);
      nodes.put(only(count, count + 1).get(0), new Node(x(count), (first.y + second.y) / 2));
      svg.add(
          Element.of("path.branch")
              .with(
                  "d",
                  Svg.step("M", first.x, first.y)
                      + Svg.step("H", x(count))
                      + Svg.step("V", second.y)
                      + Svg.step("H", second.x)));
    }
    double cut = marked == 1 ? x(1) + 12 : Math.max(LEAVES + 8, (x(marked) + x(marked - 1)) / 2);
    svg.add(Svg.line("cut", cut, 0, cut, bottom));
    List<List<Integer>> segments = tree.cut(marked).segments();
    for (int index = 0; index < segments.size(); index++) {
      double y = Objects.requireNonNull(nodes.get(segments.get(index))).y;
      svg.add(
          Svg.box(cut - 8, y - 7, 16, 14, Palette.ACCENT),
          Svg.labelOn(Palette.ACCENT, cut, y, Integer.toString(index + 1)));
    }
    axis(svg, bottom + 2);
    return svg.element();
  }

  /** In an order in which no branches cross. */
  private List<List<Integer>> leaves() {
    List<List<Integer>> order = new ArrayList<>(tree.cut(1).segments());
    for (int count = 1; count < tree.cuts().size(); count++) {
      int at = order.indexOf(only(count, count + 1).get(0));
      order.remove(at);
      order.addAll(at, only(count + 1, count));
    }
    return order;
  }

  /** The segments of one cut that another lacks. */
  private List<List<Integer>> only(int count, int other) {
    return tree.cut(count).segments().stream()
        .filter(segment -> !tree.cut(other).segments().contains(segment))
        .toList();
  }

  private void leaf(Svg svg, int id, double y) {
    svg.add(
        Svg.label("end small", BAR_LEFT - 5, y, Svg.fitted(Integer.toString(id), BAR_LEFT - 2)));
    double x = BAR_LEFT;
    for (StateColours.Band band : colours.bands(summary.timeShares(id))) {
      double width = (LEAVES - BAR_LEFT - 4) * band.share();
      svg.tile(x, y - 6, width, 12, band.colour());
      x += width;
    }
  }

  private void axis(Svg svg, double y) {
    svg.add(
        Svg.line("axis", LEAVES, y, LEAVES + SPAN, y),
        Svg.label("middle soft", LEAVES + SPAN / 2, y + 27, "information lost"),
        Svg.label("start small soft", 0, y + 12, "cluster and time"));
    for (double tick : TICKS) {
      double x = at(tick);
      svg.add(
          Svg.line("axis", x, y, x, y + 4),
          Svg.label("middle small soft", x, y + 12, NumberFormats.percent(tick)));
    }
  }

  private double x(int count) {
    return at(tree.cut(count).informationLost());
  }

  /** On a square-root scale, which spreads the many early merges. */
  private static double at(double lost) {
    return LEAVES + SPAN * Math.sqrt(lost);
  }
}
