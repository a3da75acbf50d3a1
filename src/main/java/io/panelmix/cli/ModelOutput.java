package io.panelmix.cli;

import io.panelmix.avro.ModelFiles;
import io.panelmix.avro.ModelMapping;
import io.panelmix.cli.console.OutputFile;
import io.panelmix.cli.options.Input;
import io.panelmix.model.Draw;
import io.panelmix.model.Ranges;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.sampler.Job;
import io.panelmix.scoring.SavedModel;
import io.panelmix.summary.Summary;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code run} that save a model. */
final class ModelOutput {
  @Option(
      names = "--model-out",
      paramLabel = "F.avro",
      description = "Save a model, with which score places other series.")
  private @Nullable Path file;

  @Option(
      names = "--model-draws",
      paramLabel = "D",
      description = "The draws that it keeps. Default: as many as keep it small and fast.")
  private @Nullable Integer keptDraws;

  /** Checks the flags before the run. */
  OutputFile check(List<Path> taken) {
    if (keptDraws != null) {
      if (file == null) {
        throw new InvalidInputException("--model-draws needs --model-out");
      }
      Ranges.check("--model-draws", keptDraws, 1, Job.MAX_DRAWS);
    }
    return OutputFile.of("--model-out", file, taken);
  }

  void write(OutputFile checked, String panelId, Input in, Summary summary, List<Draw> draws) {
    if (file != null) {
      SavedModel model =
          keptDraws == null
              ? SavedModel.of(in.panel(), summary, draws)
              : SavedModel.of(in.panel(), summary, draws, keptDraws);
      checked.writeBytes(
          out ->
              ModelFiles.write(
                  ModelMapping.toRecord(model, panelId, in.snapshotId(), in.time()), out));
    }
  }
}
