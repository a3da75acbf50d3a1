package io.panelmix.report.chart;

import io.panelmix.report.words.ClusterWords;
import io.panelmix.report.words.Largest;
import io.panelmix.report.words.Move;
import io.panelmix.report.words.NumberFormats;
import io.panelmix.report.words.Sentences;
import io.panelmix.summary.ClusterGroup;
import io.panelmix.summary.RowEstimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * The states on a ring, with an arrow for each of the commonest moves. A state's size shows its
 * time, and its figure the probability of staying. Of a few states, each has the same place in
 * every graph.
 */
public final class TransitionGraph {
  private static final int MOST_STATES = 12;
  private static final int MOST_MOVES = 18;

  /** Of more states than fit, one is drawn from this share of the time. */
  private static final double LEAST_TIME = 0.01;

  /** A move is drawn from this share of the commonest one's count. */
  private static final double LEAST_COUNT = 0.02;

  private static final double WIDTH = 390;
  private static final double MARGIN = 48;

  /** Opposite arrows bend apart by this share of their length, and half of it across the ring. */
  private static final double BEND = 0.16;

  /** An arrow that passes one state is pulled this far toward the middle, to clear it. */
  private static final double PULL = 0.45;

  /** The ring is as wide as the names beside it allow, within these limits. */
  private static final double NARROWEST = 100;

  private static final double WIDEST = 140;

  /** The places along an arrow at which its figure is tried. */
  private static final double[] LABEL_PLACES = {0.27, 0.42, 0.55, 0.7, 0.18};

  private final ClusterGroup group;
  private final StateColours colours;
  private final List<Double> time;
  private final List<Integer> states;

  /** Half the ring's width, and half its height. */
  private final double spread;

  private final double reach;

  /** The boxes that a figure must keep clear of. */
  private final List<Box> taken = new ArrayList<>();

  private record Point(double x, double y) {
    Point toward(Point other, double distance) {
      return along(other, distance / Math.hypot(other.x - x, other.y - y));
    }

    Point along(Point other, double share) {
      return new Point(x + share * (other.x - x), y + share * (other.y - y));
    }

    /** Moved to the left of the way from one point to another, by this share of that way. */
    Point aside(Point from, Point to, double share) {
      return new Point(x + share * (to.y - from.y), y - share * (to.x - from.x));
    }
  }

  private record Box(Point middle, double halfWidth, double halfHeight) {
    boolean overlaps(Box other) {
      return Math.abs(middle.x - other.middle.x) < halfWidth + other.halfWidth
          && Math.abs(middle.y - other.middle.y) < halfHeight + other.halfHeight;
    }
  }

  public TransitionGraph(ClusterGroup group, StateColours colours) {
    this.group = group;
    this.colours = colours;
    time = group.timeShares();
    states =
        Largest.orAll(time, MOST_STATES).stream()
            .filter(state -> time.size() <= MOST_STATES || time.get(state) >= LEAST_TIME)
            .toList();
    reach = states.size() <= 2 ? 0 : Math.min(WIDEST, 55 + 8 * states.size());
    double names =
        states.stream().mapToDouble(state -> Svg.SMALL * Svg.width(name(state))).max().orElse(0);
    spread = Math.max(NARROWEST, Math.min(reach, WIDTH / 2 - 28 - names));
  }

  /** Whether a state with some time is left out for lack of room. */
  public boolean isPartial() {
    return time.stream().filter(share -> share > 0).count() > states.size();
  }

  public Element draw(String description) {
    Svg svg = new Svg(WIDTH, 2 * (reach + MARGIN), description);
    List<Integer> visited = states.stream().filter(state -> time.get(state) > 0).toList();
    List<Element> onTop = new ArrayList<>();
    visited.forEach(state -> onTop.addAll(node(state)));
    List<Move> moves = Move.commonest(group, visited, MOST_MOVES);
    for (Move move : moves) {
      if (move.count() >= LEAST_COUNT * moves.get(0).count()) {
        arrow(svg, move).ifPresent(onTop::add);
      }
    }
    return svg.element().add(onTop.stream());
  }

  private List<Element> node(int state) {
    Point at = place(state);
    RowEstimate row = group.matrixRow(state);
    String tip =
        "%s: %s of the time, %s from it"
            .formatted(
                name(state),
                NumberFormats.percent(time.get(state)),
                Sentences.counted(row.count(), "transition"));
    List<Element> parts = new ArrayList<>();
    parts.add(
        Element.of("circle")
            .with("cx", at.x)
            .with("cy", at.y)
            .with("r", radius(state))
            .with("fill", colours.of(state))
            .add(Svg.tip(tip)));
    taken.add(new Box(at, radius(state), radius(state)));
    if (row.count() > 0) {
      boolean few = row.count() < ClusterWords.FEW_TRANSITIONS;
      parts.add(
          Svg.labelOn(
              colours.of(state),
              at.x,
              at.y,
              few ? "?" : NumberFormats.percent(row.mean().get(state))));
    }
    parts.addAll(caption(state, at));
    return parts;
  }

  /**
   * The name goes outside the ring: above or below at its ends, and else beside, on two lines if
   * need be.
   */
  private List<Element> caption(int state, Point at) {
    double out = at.x - WIDTH / 2;
    double gap = radius(state) + 4;
    if (Math.abs(out) < 1) {
      Point middle = new Point(at.x, at.y + (at.y > reach + MARGIN ? 1 : -1) * (gap + 8));
      return List.of(text(middle, Svg.fitted(name(state), WIDTH / 2)));
    }
    List<String> lines = Svg.wrapped(name(state), (WIDTH / 2 - Math.abs(out) - gap) / Svg.SMALL);
    List<Element> texts = new ArrayList<>();
    for (String line : lines) {
      double x = at.x + Math.signum(out) * (gap + Svg.SMALL * Svg.width(line) / 2);
      texts.add(text(new Point(x, at.y + 13 * (texts.size() - (lines.size() - 1) / 2.0)), line));
    }
    return texts;
  }

  /** Draws the arrow, and gives its figure if there is a free place for it. */
  private Optional<Element> arrow(Svg svg, Move move) {
    Point from = place(move.from());
    Point to = place(move.to());
    int steps = Math.abs(states.indexOf(move.from()) - states.indexOf(move.to()));
    int passed = Math.min(steps, states.size() - steps) - 1;
    Point control =
        passed == 0
            ? from.along(to, 0.5).aside(from, to, BEND)
            : from.along(to, 0.5)
                .along(new Point(WIDTH / 2, MARGIN + reach), PULL / passed / passed)
                .aside(from, to, BEND / 2);
    double thickness = 0.6 + 4.5 * move.probability();
    Point start = from.toward(control, radius(move.from()));
    Point point = to.toward(control, radius(move.to()) + 1);
    Point end = to.toward(control, radius(move.to()) + 7 + thickness);
    Point left = end.aside(end, point, 0.5);
    Point right = end.aside(end, point, -0.5);
    String tip =
        "%s → %s: %s of %s"
            .formatted(
                name(move.from()),
                name(move.to()),
                NumberFormats.percent(move.probability()),
                Sentences.counted(move.rowCount(), "transition"));
    svg.add(
        Element.of(move.rowCount() < ClusterWords.FEW_TRANSITIONS ? "path.edge few" : "path.edge")
            .with("stroke-width", thickness)
            .with(
                "d",
                Svg.step("M", start.x, start.y) + Svg.step("Q", control.x, control.y, end.x, end.y))
            .add(Svg.tip(tip)),
        Element.of("path.head")
            .with("d", Svg.step("M", point.x, point.y, left.x, left.y, right.x, right.y) + "z"));
    String figure = NumberFormats.percent(move.probability());
    // A short arrow would be hidden under its figure.
    double clear =
        Math.hypot(end.x - start.x, end.y - start.y) < 45
            ? 17 / Math.hypot(to.x - from.x, to.y - from.y)
            : 0;
    return DoubleStream.of(LABEL_PLACES)
        .mapToObj(
            t -> start.along(control, t).along(control.along(point, t), t).aside(from, to, clear))
        .filter(at -> taken.stream().noneMatch(box(at, figure)::overlaps))
        .findFirst()
        .map(at -> text(at, figure));
  }

  private Element text(Point middle, String text) {
    taken.add(box(middle, text));
    return Svg.label("middle small halo value", middle.x, middle.y, text);
  }

  private static Box box(Point middle, String text) {
    return new Box(middle, Svg.SMALL * Svg.width(text) / 2, 6);
  }

  private Point place(int state) {
    double angle =
        2 * Math.PI * states.indexOf(state) / states.size()
            - (states.size() == 2 ? Math.PI / 2 : 0);
    return new Point(WIDTH / 2 + spread * Math.sin(angle), MARGIN + reach * (1 - Math.cos(angle)));
  }

  private double radius(int state) {
    return 14 + 11 * Math.sqrt(Math.min(1, time.get(state)));
  }

  private String name(int state) {
    return NumberFormats.name(colours.name(state), 60);
  }
}
