package io.panelmix.cli;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.avro.SummaryJson;
import io.panelmix.avro.SummaryMapping;
import io.panelmix.cli.console.InputFile;
import io.panelmix.cli.console.OutputFile;
import io.panelmix.cli.console.Progress;
import io.panelmix.cli.console.SavedSummary;
import io.panelmix.cli.options.Input;
import io.panelmix.cli.options.InputOptions;
import io.panelmix.cli.options.SegmentsOption;
import io.panelmix.cli.options.SettingsOptions;
import io.panelmix.files.PanelCsv;
import io.panelmix.panel.Copies;
import io.panelmix.report.AssignmentsCsv;
import io.panelmix.report.HtmlReport;
import io.panelmix.report.TextReport;
import io.panelmix.summary.Continuity;
import io.panelmix.summary.Summary;
import java.io.PrintWriter;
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

/** Clusters one file, without Kafka. */
@Command(name = "run", description = "Cluster one file and print its summary.")
final class RunCommand implements Runnable {
  @Spec private CommandSpec command;

  @Parameters(paramLabel = "FILE", description = "The panel, or - for standard input.")
  private Path file = InputFile.STANDARD_INPUT;

  @Option(names = "--json", description = "Print the summary as one line of JSON.")
  private boolean json;

  @Option(names = "--report", paramLabel = "F.html", description = "Write the summary as a page.")
  private @Nullable Path reportFile;

  @Option(
      names = "--assignments-out",
      paramLabel = "F.csv",
      description = "Write each series' cluster and confidence.")
  private @Nullable Path assignmentsFile;

  @Option(
      names = "--draws-out",
      paramLabel = "F.csv",
      description = "Write the series ids, then a row of cluster labels for each draw.")
  private @Nullable Path drawsFile;

  @Option(
      names = "--previous",
      paramLabel = "F.json",
      description = "An earlier summary: keep its cluster ids, and tell what changed.")
  private @Nullable Path previousFile;

  @Option(
      names = "--panel-id",
      paramLabel = "ID",
      description = "Names the panel in the summary. Default: the file's name.")
  private @Nullable String panelId;

  @Mixin private SegmentsOption segments;
  @Mixin private ModelOutput modelOutput;
  @Mixin private SettingsOptions settings;
  @Mixin private InputOptions input;

  @Override
  public void run() {
    List<Path> taken =
        new ArrayList<>(Stream.of(file, previousFile).filter(Objects::nonNull).toList());
    taken.addAll(settings.added().files());
    OutputFile report = OutputFile.of("--report", reportFile, taken);
    OutputFile assignments = OutputFile.of("--assignments-out", assignmentsFile, taken);
    OutputFile draws = OutputFile.of("--draws-out", drawsFile, taken);
    OutputFile model = modelOutput.check(taken);
    Input in = input.load(file, settings.added());
    String id = Objects.requireNonNullElse(panelId, in.name());
    SavedSummary previous = previousFile == null ? null : SavedSummary.read(previousFile, id);

    Result result = analyze(in);
    Summary summary =
        segments.applyTo(
            previous == null
                ? result.summary()
                : Continuity.link(previous.lineage(), result.summary()));

    String title = SavedSummary.title(id, in.snapshotId());
    PrintWriter out = command.commandLine().getOut();
    if (json) {
      out.println(
          SummaryJson.write(SummaryMapping.toRecordV2(summary, id, in.snapshotId(), in.time())));
    } else {
      out.print(TextReport.render(title, summary));
    }
    Stream<String> ids = summary.seriesIds().stream().map(AssignmentsCsv::inert);
    draws.write(
        csv -> PanelCsv.writeDraws(ids.toList(), Copies.in(in.panel()), result.draws(), csv));
    assignments.write(csv -> AssignmentsCsv.write(summary, in.panel(), csv));
    report.write(page -> page.write(HtmlReport.render(title, summary, in.panel())));
    modelOutput.write(model, id, in, summary, result.draws());
  }

  private Result analyze(Input in) {
    Settings chosen = settings.over(in);
    try (Progress progress = Progress.on(command.commandLine().getErr())) {
      return PanelMix.analyze(in.panel(), chosen, progress, () -> false);
    }
  }
}
