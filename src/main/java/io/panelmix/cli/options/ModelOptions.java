package io.panelmix.cli.options;

import io.panelmix.analysis.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for the options of the model. A field is null or empty unless its flag was given. */
public final class ModelOptions {
  @Option(
      names = "--free-weights",
      description = "Let the clusters' weights take any value. M then defaults to 30.")
  private @Nullable Boolean freeWeights;

  @Option(names = "--first-state", description = "Model each series' first observed value too.")
  private @Nullable Boolean firstState;

  @Option(
      names = "--order",
      paramLabel = "R",
      description = "How many past values a transition depends on, up to 3. Default: 1.")
  private @Nullable Integer order;

  @Option(
      names = "--periods",
      paramLabel = "T",
      split = ",",
      description = "The positions, from 1, at which a period with its own transitions begins.")
  private List<Integer> periods = new ArrayList<>();

  @Option(
      names = "--cluster-on",
      paramLabel = "LIST",
      description = "The covariates that bear on the clusters, by name.")
  private List<String> clusterOn = new ArrayList<>();

  public void applyTo(Settings.Builder settings) {
    Optional.ofNullable(freeWeights).ifPresent(settings::freeWeights);
    Optional.ofNullable(firstState).ifPresent(settings::firstState);
    Optional.ofNullable(order).ifPresent(settings::order);
    if (!periods.isEmpty()) {
      settings.periods(periods);
    }
    if (!clusterOn.isEmpty()) {
      settings.clusterOn(clusterOn());
    }
  }

  public List<String> clusterOn() {
    return TableOptions.split(clusterOn);
  }

  List<Integer> periods() {
    return periods;
  }
}
