package io.panelmix.cli.options;

import io.panelmix.scoring.ModelContents;
import io.panelmix.scoring.SavedModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that add channels and covariates to a panel, and those that say how they are used. */
public final class AddedData {
  @Mixin private ModelOptions model = new ModelOptions();

  @Option(
      names = "--channel",
      paramLabel = "FILE",
      description = "Another panel on the same ids, to cluster on too. May be repeated.")
  private List<Path> channels = new ArrayList<>();

  @Option(
      names = "--covariates",
      paramLabel = "FILE",
      description =
          "A table of fixed facts about each series. Its columns describe the clusters, and those of --cluster-on bear on them. Default: the panel's own file.")
  private @Nullable Path covariates;

  @Option(
      names = "--describe",
      paramLabel = "LIST",
      description =
          "The covariates that only describe the clusters, by name. Default: the other columns of --covariates.")
  private List<String> describe = new ArrayList<>();

  /** Those of a saved model by the channel's name, which is empty for the panel's own. */
  private final Map<String, List<String>> modelStates = new LinkedHashMap<>();

  /** For series that a saved model is to score, with just these covariates. */
  public static AddedData of(
      SavedModel model, List<Path> channels, @Nullable Path covariates, List<String> names) {
    AddedData added = new AddedData();
    ModelContents.of(model)
        .channels()
        .forEach(channel -> added.modelStates.put(channel.name(), channel.states()));
    added.channels = channels;
    added.covariates = covariates;
    added.describe = names.stream().map(name -> name.replace(",", "\\,")).toList();
    return added;
  }

  ModelOptions model() {
    return model;
  }

  List<Path> channels() {
    return channels;
  }

  /** The panel's own states in the saved model, if there is one. */
  List<String> modelStates() {
    return modelStates.getOrDefault("", List.of());
  }

  /** Those of a channel, which is matched as the scorer does: by name, or else in order. */
  List<String> modelStates(Path channel) {
    List<String> names = channels.stream().map(Input::nameOf).toList();
    long unmatchedBefore =
        names.stream()
            .limit(channels.indexOf(channel))
            .filter(name -> !modelStates.containsKey(name))
            .count();
    String own = Input.nameOf(channel);
    String match =
        modelStates.keySet().stream()
            .skip(1)
            .filter(name -> !names.contains(name))
            .skip(unmatchedBefore)
            .findFirst()
            .orElse(own);
    return modelStates.getOrDefault(modelStates.containsKey(own) ? own : match, List.of());
  }

  Optional<Path> covariates() {
    return Optional.ofNullable(covariates);
  }

  public List<Path> files() {
    return Stream.concat(channels.stream(), covariates().stream()).toList();
  }

  List<String> describe() {
    return TableOptions.split(describe);
  }

  /** The covariates that a flag names, those that bear on the clusters first. */
  List<String> namedCovariates() {
    List<String> clusterOn = model.clusterOn();
    return Stream.concat(
            clusterOn.stream(), describe().stream().filter(name -> !clusterOn.contains(name)))
        .toList();
  }

  /** The columns to read as covariates from the panel's own file. */
  public List<String> ownCovariates() {
    return covariates == null ? namedCovariates() : List.of();
  }
}
