package io.panelmix.cli;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.cli.console.InputFile;
import io.panelmix.cli.console.OutputFile;
import io.panelmix.cli.console.SavedSummary;
import io.panelmix.cli.options.InputOptions;
import io.panelmix.cli.options.SegmentsOption;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.report.AssignmentsCsv;
import io.panelmix.report.HtmlReport;
import io.panelmix.summary.Summary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Draws the page for a summary that was saved earlier. */
@Command(name = "report", description = "Turn a summary saved with --json into an HTML page.")
final class ReportCommand implements Runnable {
  @Spec private CommandSpec command;

  @Parameters(
      paramLabel = "SUMMARY",
      description =
          "What run --json or watch --json printed, or - for standard input. Of several summaries, the last is used.")
  private Path file = InputFile.STANDARD_INPUT;

  @Option(names = "--out", paramLabel = "F.html", description = "Default: standard output.")
  private @Nullable Path pageFile;

  @Option(
      names = "--assignments-out",
      paramLabel = "F.csv",
      description = "Also write each series' cluster and confidence.")
  private @Nullable Path assignmentsFile;

  @Option(
      names = "--panel-id",
      paramLabel = "ID",
      description = "Which panel, if the summaries are of several.")
  private @Nullable String panelId;

  @Option(
      names = "--panel",
      paramLabel = "FILE",
      description = "The panel that was clustered, so that the page can show its series.")
  private @Nullable Path panelFile;

  @Mixin private SegmentsOption segments;
  @Mixin private InputOptions input;

  @Override
  public void run() {
    List<Path> taken =
        new ArrayList<>(Stream.of(file, panelFile).filter(Objects::nonNull).toList());
    OutputFile page = OutputFile.of("--out", pageFile, taken);
    OutputFile assignments = OutputFile.of("--assignments-out", assignmentsFile, taken);
    SavedSummary saved = SavedSummary.read(file, panelId);
    if (panelId != null && !panelId.equals(saved.panelId())) {
      throw new InvalidInputException(
          "there is no summary of " + quoted(panelId) + ", only of " + quoted(saved.panelId()));
    }
    Summary summary = segments.applyTo(saved.summary());
    String html =
        panelFile == null
            ? HtmlReport.render(saved.title(), summary)
            : HtmlReport.render(saved.title(), summary, input.load(panelFile).panel());
    page.writeOr(command.commandLine().getOut(), out -> out.write(html));
    assignments.write(csv -> AssignmentsCsv.write(summary, csv));
  }
}
