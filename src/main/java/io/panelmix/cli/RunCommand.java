package io.panelmix.cli;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.panel.Panel;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Clusters one file, without Kafka. */
@Command(name = "run", description = "Cluster one file and print its summary.")
final class RunCommand implements Runnable {
  @Spec private CommandSpec command;

  @Parameters(paramLabel = "FILE", description = "The panel, or - for standard input.")
  private Path file = InputOptions.STANDARD_INPUT;

  @Mixin private SettingsOptions settings;
  @Mixin private InputOptions input;

  @Override
  public void run() {
    Panel panel = input.read(file);
    Result result = PanelMix.analyze(panel, settings.toSettings(panel.states()));
    command.commandLine().getOut().println(result.summary());
  }
}
