package io.panelmix.cli;

import io.panelmix.cli.console.OutputFile;
import io.panelmix.files.PanelCsv;
import io.panelmix.model.Model;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for the channels and covariates of a simulated panel. */
final class SimulatedData {
  @Option(
      names = "--channel-out",
      paramLabel = "F.csv",
      description = "Make a channel with the same states too. May be repeated.")
  private List<Path> channelFiles = new ArrayList<>();

  @Option(
      names = "--covariates-out",
      paramLabel = "F.csv",
      description = "Make the covariates that --cluster-on names.")
  private @Nullable Path covariatesFile;

  @Option(
      names = "--levels",
      paramLabel = "L",
      description = "Of each covariate. Default: ${DEFAULT-VALUE}.")
  private int levels = 3;

  List<String> channels() {
    return channelFiles.stream().map(Path::toString).toList();
  }

  int levels() {
    return levels;
  }

  /** Checks the files, and gives what writes a panel's parts to them. */
  Consumer<Panel> writer(Model model, List<Path> taken) {
    if (model.clusterOn().isEmpty() != (covariatesFile == null)) {
      throw new InvalidInputException(
          "--cluster-on names the covariates to make, and --covariates-out their file; give both");
    }
    Map<String, OutputFile> channels = new HashMap<>();
    channelFiles.forEach(
        file -> channels.put(file.toString(), OutputFile.of("--channel-out", file, taken)));
    OutputFile covariates = OutputFile.of("--covariates-out", covariatesFile, taken);
    return panel -> {
      panel
          .channels()
          .forEach(
              (name, channel) ->
                  Objects.requireNonNull(channels.get(name))
                      .write(csv -> PanelCsv.writeWide(channel, csv)));
      covariates.write(csv -> PanelCsv.writeCovariates(panel, csv));
    };
  }
}
