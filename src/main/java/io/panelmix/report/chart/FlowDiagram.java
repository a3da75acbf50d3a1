package io.panelmix.report.chart;

import io.panelmix.report.words.Flow;
import io.panelmix.report.words.NumberFormats;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Ribbons from the clusters of the previous snapshot, on the left, to those of this one. */
public final class FlowDiagram {
  private static final double WIDTH = 420;
  private static final double LEFT = 110;
  private static final double RIGHT = WIDTH - LEFT;
  private static final double NODE = 8;
  private static final double TOP = 22;
  private static final double LINE = 14;
  private static final double GAP = 4;

  private final List<Flow> flows;

  /** Pixels for each series. */
  private final double scale;

  private final List<Element> nodes = new ArrayList<>();
  private double bottom;

  public FlowDiagram(List<Flow> flows) {
    this.flows = flows;
    long clusters = flows.stream().map(Flow::to).distinct().count();
    scale = (double) Math.max(180, 16 * clusters) / flows.stream().mapToInt(Flow::series).sum();
  }

  public Element draw() {
    Map<Flow, Double> starts = side(Flow::from, LEFT - NODE, "end", -6);
    Map<Flow, Double> ends = side(Flow::to, RIGHT, "start", NODE + 6);
    Svg svg = new Svg(WIDTH, bottom, "Flows between clusters");
    // Those who stayed go first, so that they do not hide the others.
    flows.stream()
        .sorted(Comparator.comparing(flow -> flow.from() != flow.to()))
        .forEach(
            flow ->
                svg.add(
                    ribbon(
                        flow,
                        Objects.requireNonNull(starts.get(flow)),
                        Objects.requireNonNull(ends.get(flow)))));
    svg.add(Svg.label("end soft", LEFT, 8, "before"), Svg.label("start soft", RIGHT, 8, "now"));
    return svg.element().add(nodes.stream());
  }

  /** Stacks the clusters of one side, and gives the top of each flow there. */
  private Map<Flow, Double> side(
      Function<Flow, Integer> cluster, double x, String anchor, double offset) {
    Map<Flow, Double> tops = new HashMap<>();
    double y = TOP;
    for (Map.Entry<Integer, List<Flow>> node :
        flows.stream()
            .collect(Collectors.groupingBy(cluster, TreeMap::new, Collectors.toList()))
            .entrySet()) {
      int series = node.getValue().stream().mapToInt(Flow::series).sum();
      double room = Math.max(LINE, series * scale);
      double top = y + (room - series * scale) / 2;
      String name = node.getKey() == Flow.JOINED ? "new" : node.getKey().toString();
      nodes.add(Svg.box(x, top, NODE, Math.max(1, series * scale), Palette.ACCENT));
      nodes.add(
          Svg.label(
              anchor + " small",
              x + offset,
              y + room / 2,
              name + " (" + NumberFormats.count(series) + ")"));
      for (Flow flow : node.getValue()) {
        tops.put(flow, top);
        top += flow.series() * scale;
      }
      y += room + GAP;
    }
    bottom = Math.max(bottom, y);
    return tops;
  }

  private Element ribbon(Flow flow, double start, double end) {
    double thickness = Math.max(1, flow.series() * scale);
    double middle = WIDTH / 2;
    String fill =
        flow.from() == flow.to()
            ? Palette.PALE
            : flow.from() == Flow.JOINED ? Palette.ACCENT : Palette.CONTRAST;
    String outline =
        Svg.step("M", LEFT, start)
            + Svg.step("C", middle, start, middle, end, RIGHT, end)
            + Svg.step("v", thickness)
            + Svg.step(
                "C", middle, end + thickness, middle, start + thickness, LEFT, start + thickness)
            + "z";
    return Element.of("path.ribbon")
        .with("fill", fill)
        .with("d", outline)
        .add(Svg.tip(flow.inWords()));
  }
}
