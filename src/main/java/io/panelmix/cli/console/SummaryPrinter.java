package io.panelmix.cli.console;

import io.panelmix.avro.SummaryJson;
import io.panelmix.avro.SummaryMapping;
import io.panelmix.report.TextReport;
import io.panelmix.schema.ClusteringSummaryV2;
import java.io.PrintWriter;
import picocli.CommandLine.Option;

/** Prints summaries that came off the topic, one after another. */
public final class SummaryPrinter {
  @Option(names = "--json", description = "Print each summary as one line of JSON.")
  private boolean json;

  public void print(ClusteringSummaryV2 summary, PrintWriter out) {
    String title =
        SavedSummary.title(summary.getPanelId().toString(), summary.getSnapshotId().toString());
    out.println(
        json
            ? SummaryJson.write(summary)
            : TextReport.render(title, SummaryMapping.fromRecord(summary)));
  }
}
