package io.panelmix.report.chart;

import io.panelmix.report.words.CovariateTables;
import io.panelmix.report.words.NumberFormats;
import io.panelmix.summary.Cluster;
import io.panelmix.summary.Estimate;
import java.util.List;
import java.util.Optional;

/**
 * One level of a covariate: its share of each cluster with the interval, against its share of all.
 */
public final class ProfilePlot {
  private static final double WIDTH = 180;
  private static final double LEFT = 28;
  private static final double SPAN = WIDTH - LEFT - 44;
  private static final double ROW = 17;

  private ProfilePlot() {}

  /** {@code most} is the share that fills the width. */
  public static Element draw(CovariateTables covariate, int level, double most) {
    List<Cluster> clusters = covariate.summary().clusters();
    double scale = SPAN / most;
    Svg svg =
        new Svg(
            WIDTH, ROW * clusters.size(), "Share of " + covariate.name(level) + " in each cluster");
    for (int cluster = 0; cluster < clusters.size(); cluster++) {
      double y = (cluster + 0.5) * ROW;
      Optional<Estimate> share = covariate.share(cluster, level);
      svg.add(
          Svg.label(
              "end small",
              LEFT - 5,
              y,
              Svg.fitted(Integer.toString(clusters.get(cluster).id()), LEFT - 1)),
          Svg.label(
              "end small soft",
              WIDTH,
              y,
              share.map(known -> NumberFormats.percent(known.mean())).orElse("n/a")));
      share.ifPresent(
          known ->
              svg.add(
                  Svg.box(LEFT, y - 6, scale * known.mean(), 12, Palette.probability(0.25))
                      .add(Svg.tip(NumberFormats.percents(known))),
                  Svg.line(
                      "whisker", LEFT + scale * known.low(), y, LEFT + scale * known.high(), y)));
    }
    double all = LEFT + scale * covariate.overall(level);
    svg.add(Svg.line("cut", all, 0, all, ROW * clusters.size()));
    return svg.element();
  }
}
