package io.panelmix.panel;

import java.util.Map;
import java.util.stream.IntStream;

/** Panels made of parts of another. */
public final class Subpanels {
  private Subpanels() {}

  /**
   * These series, in this order, with their channels, and with their covariates in the levels of
   * the whole panel.
   */
  public static Panel of(Panel panel, int[] series) {
    Panel part = own(panel, series);
    for (Map.Entry<String, Panel> channel : panel.channels().entrySet()) {
      part = part.withChannel(channel.getKey(), own(channel.getValue(), series));
    }
    for (Covariate covariate : panel.covariates()) {
      part =
          part.withCovariate(
              Covariate.ofLevels(
                  covariate.name(),
                  covariate.levels(),
                  IntStream.of(series).map(covariate::level).toArray()));
    }
    return part;
  }

  /** Every series, without channels or covariates. */
  public static Panel statesOnly(Panel panel) {
    return own(panel, IntStream.range(0, panel.seriesCount()).toArray());
  }

  private static Panel own(Panel panel, int[] series) {
    PanelBuilder builder = Panel.builder(panel.states());
    IntStream.of(series)
        .forEach(one -> ChannelAlignment.copy(panel, one, panel.seriesIds().get(one), builder));
    return builder.build();
  }
}
