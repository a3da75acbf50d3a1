package io.panelmix.cli;

import io.panelmix.files.PanelFiles;
import io.panelmix.panel.Panel;
import java.nio.file.Path;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The flags that say how to read a panel, shared by every command that takes a file. */
@picocli.CommandLine.Command
final class InputOptions {
  static final Path STANDARD_INPUT = Path.of("-");

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** Reads a file, and says on standard error what was read. */
  Panel read(Path file) {
    Panel panel = PanelFiles.read(file);
    command.commandLine().getErr().println("Read " + panel.seriesCount() + " series");
    return panel;
  }
}
