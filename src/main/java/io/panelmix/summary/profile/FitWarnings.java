package io.panelmix.summary.profile;

import static java.util.stream.Collectors.joining;

import io.panelmix.fit.Misfit;
import io.panelmix.model.Model;
import io.panelmix.sampler.SettingName;
import io.panelmix.summary.Warning;
import io.panelmix.summary.Warning.Kind;
import java.util.List;
import java.util.Locale;

/** Words what the checks of fit found. */
final class FitWarnings {
  private FitWarnings() {}

  static Warning of(Misfit misfit) {
    Model model = misfit.suggested();
    String periods = model.periods().stream().map(String::valueOf).collect(joining(","));
    return switch (misfit.option()) {
      case FIRST_STATE ->
          warning(
              Kind.FIRST_STATE_MATTERS,
              misfit.stayers() > 0
                  ? "%s%% of the series never move, and those that stay in different states share a cluster, because the model ignores where a series starts"
                      .formatted(Math.round(100 * misfit.stayers()))
                  : "The clusters differ in where their series start, which the model ignores"
                      + strength(misfit),
              "Model the first state (setting firstState, flag --first-state)");
      case ORDER ->
          warning(
              Kind.ORDER_MATTERS,
              "Within the clusters, the value %s steps back still helps to predict the next%s, so some clusters may only stand in for that memory"
                  .formatted(model.order(), strength(misfit)),
              "Try a higher order (setting order = %1$s, flag --order %1$s)"
                  .formatted(model.order()));
      case PERIODS ->
          warning(
              Kind.TIME_MATTERS,
              "Within the clusters, the transitions change over time" + strength(misfit),
              "Try periods (setting periods, flag --periods %s)".formatted(periods));
      case FREE_WEIGHTS -> coarseWeights(model.maxClusters());
    };
  }

  static Warning coarseWeights(int slots) {
    return new Warning(
        Kind.COARSE_WEIGHTS,
        "Weights move in steps of 1/%s, which do not fit the sizes of the clusters and pull series toward them. Free the weights (setting freeWeights, flag --free-weights), or make the steps finer with a larger M %s."
            .formatted(slots, SettingName.MAX_CLUSTERS),
        List.of());
  }

  private static String strength(Misfit misfit) {
    return String.format(Locale.ROOT, " (log Bayes factor %,.0f)", misfit.logBayesFactor());
  }

  private static Warning warning(Kind kind, String finding, String advice) {
    return new Warning(
        kind, finding + ". " + advice + "; panelmix compare weighs the options.", List.of());
  }
}
