package io.panelmix.cli;

import io.panelmix.analysis.Settings;
import io.panelmix.cli.console.OutputFile;
import io.panelmix.cli.options.GammaOptions;
import io.panelmix.cli.options.MatrixArgument;
import io.panelmix.cli.options.ModelOptions;
import io.panelmix.cli.options.TableOptions;
import io.panelmix.files.PanelCsv;
import io.panelmix.math.Dirichlet;
import io.panelmix.math.RowLayout;
import io.panelmix.math.Seed;
import io.panelmix.model.CellValues;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.model.Ranges;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.model.simulation.RowSimulator;
import io.panelmix.model.simulation.Simulator;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Makes a panel whose true clusters are known. */
@Command(
    name = "simulate",
    description = "Make a panel from given clusters, or from clusters drawn from the prior.")
final class SimulateCommand implements Runnable {
  private static final int MOST_VALUES = 200_000_000;

  @Spec private CommandSpec command;

  @Option(names = "--series", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int seriesCount = 100;

  @Option(
      names = "--length",
      paramLabel = "T",
      description = "Values in each series. Default: ${DEFAULT-VALUE}.")
  private int length = 30;

  @Option(
      names = "--states",
      paramLabel = "K|LIST",
      description = "How many states, or their names. Default: 3, or the size of the matrices.")
  private @Nullable String stateList;

  @Option(
      names = "--matrix",
      paramLabel = "P",
      description =
          "A cluster's transition matrix, as '0.9,0.1;0.2,0.8' or a file. Give one for each cluster.")
  private List<String> matrices = new ArrayList<>();

  @Option(
      names = "--clusters",
      paramLabel = "C",
      description = "Draw this many matrices from the prior. Default: the prior decides how many.")
  private @Nullable Integer clusterCount;

  @Option(
      names = "--weights",
      paramLabel = "LIST",
      description = "Each cluster's share of the series, as 3,2,1. Default: equal.")
  private @Nullable String weightList;

  @Option(names = "--max-clusters", paramLabel = "M", description = "Of the prior. Default: 10.")
  private @Nullable Integer maxClusters;

  @Option(names = "--alpha", paramLabel = "A", description = "Of the prior. Default: 1.")
  private @Nullable Double alpha;

  @Mixin private GammaOptions gamma;
  @Mixin private ModelOptions options;
  @Mixin private SimulatedData added;

  @Option(names = "--seed", paramLabel = "S", description = "Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Option(
      names = "--out",
      paramLabel = "F.csv",
      description = "The panel. Default: standard output.")
  private @Nullable Path panelFile;

  @Option(
      names = "--labels-out",
      paramLabel = "F.csv",
      description = "Write the true cluster of each series.")
  private @Nullable Path labelsFile;

  @Override
  public void run() {
    List<Path> taken = new ArrayList<>();
    OutputFile panel = OutputFile.of("--out", panelFile, taken);
    OutputFile labels = OutputFile.of("--labels-out", labelsFile, taken);
    Ranges.check(
        "--series times --length",
        (1.0 + added.channels().size()) * seriesCount * length,
        2,
        MOST_VALUES);
    List<String> states = states();
    Model model = model(states);
    Consumer<Panel> addedFiles = added.writer(model, taken);
    Simulator.Simulation simulation = simulate(model, states, new Seed(seed).generator());
    addedFiles.accept(simulation.panel());
    panel.writeOr(
        command.commandLine().getOut(), csv -> PanelCsv.writeWide(simulation.panel(), csv));
    labels.write(
        csv -> PanelCsv.writeLabels(simulation.panel().seriesIds(), simulation.components(), csv));
    Map<Integer, Long> sizes = new TreeMap<>();
    simulation.components().forEach(cluster -> sizes.merge(cluster, 1L, Long::sum));
    command
        .commandLine()
        .getErr()
        .printf(
            Locale.ROOT,
            "Simulated %d series of %d values; the clusters have sizes %s%n",
            seriesCount,
            length,
            sizes.values());
  }

  private List<String> states() {
    if (stateList != null && !stateList.matches("\\d{1,9}")) {
      return TableOptions.split(List.of(stateList));
    }
    boolean inline = !matrices.isEmpty() && matrices.get(0).contains(";");
    int implied = inline ? matrices.get(0).split(";", 0).length : 3;
    int count = stateList == null ? implied : Integer.parseInt(stateList);
    Ranges.check("the number of states", count, 1, Panel.MAX_STATES);
    return IntStream.range(0, count)
        .mapToObj(state -> count <= 26 ? Character.toString('a' + state) : "x" + (state + 1))
        .toList();
  }

  private Model model(List<String> states) {
    Settings.Builder settings = Settings.builder();
    Optional<GammaPrior> prior = gamma.prior(states);
    prior.ifPresent(settings::gamma);
    Optional.ofNullable(maxClusters).ifPresent(settings::maxClusters);
    Optional.ofNullable(alpha).ifPresent(settings::alpha);
    options.applyTo(settings);
    Model model = settings.build().model();
    if (fixesClusters() && (maxClusters != null || alpha != null || model.freeWeights())) {
      throw new InvalidInputException(
          "--free-weights, --max-clusters and --alpha cannot go with --matrix, --clusters or --weights, which fix the clusters");
    }
    if (!matrices.isEmpty() && prior.isPresent()) {
      throw new InvalidInputException(
          "--matrix gives the matrices, so they have no gamma to be drawn with");
    }
    return model;
  }

  private boolean fixesClusters() {
    return !matrices.isEmpty() || clusterCount != null || weightList != null;
  }

  private Simulator.Simulation simulate(
      Model model, List<String> states, UniformRandomProvider random) {
    if (!ModelRows.addsRows(model) && added.channels().isEmpty()) {
      return simulator(model, states, random).simulate(states, seriesCount, length, random);
    }
    if (!matrices.isEmpty()) {
      throw new InvalidInputException(
          "--matrix gives only first-order transitions; for a model with other rows, draw the clusters with --clusters");
    }
    double[] weights = fixesClusters() ? weights() : Simulator.drawWeights(model, random);
    return new RowSimulator(model, states, weights, random)
        .simulate(seriesCount, length, added.channels(), added.levels());
  }

  private Simulator simulator(Model model, List<String> states, UniformRandomProvider random) {
    if (!fixesClusters()) {
      return Simulator.fromPrior(model, states.size(), random);
    }
    double[] weights = weights();
    return Simulator.of(
        states.size(),
        weights,
        matrices.isEmpty() ? drawn(weights.length, model, states.size(), random) : given(states));
  }

  private double[] weights() {
    if (weightList == null) {
      int count = clusterCount == null ? matrices.size() : clusterCount;
      Ranges.check("the number of clusters", count, 1, Model.MAX_CLUSTERS);
      return DoubleStream.generate(() -> 1).limit(count).toArray();
    }
    double[] weights =
        Stream.of(weightList.split(",", -1))
            .mapToDouble(text -> MatrixArgument.number("--weights", text))
            .toArray();
    if (clusterCount != null && clusterCount != weights.length) {
      throw new InvalidInputException(
          "there are " + weights.length + " weights for " + clusterCount + " clusters");
    }
    Simulator.checkWeights(weights);
    return weights;
  }

  private double[][] given(List<String> states) {
    return matrices.stream()
        .map(text -> CellValues.of(MatrixArgument.matrix("--matrix", text, states)).given())
        .toArray(double[][]::new);
  }

  private static double[][] drawn(
      int count, Model model, int stateCount, UniformRandomProvider random) {
    double[] cells = Simulator.drawGamma(model.gamma(), stateCount, random);
    return Stream.generate(
            () ->
                Dirichlet.drawMatrix(
                    new int[cells.length], cells, RowLayout.square(stateCount), random))
        .limit(count)
        .toArray(double[][]::new);
  }
}
