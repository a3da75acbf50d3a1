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
    print(summary, false, out);
  }

  /** A late summary is of a snapshot older than its panel's current one. */
  public void print(ClusteringSummaryV2 summary, boolean late, PrintWriter out) {
    String title =
        SavedSummary.title(summary.getPanelId().toString(), summary.getSnapshotId().toString());
    out.println(
        json
            ? SummaryJson.write(summary).replaceFirst("}$", ",\"late\":" + late + "}")
            : TextReport.render(
                late ? title + " (late: not the panel's current summary)" : title,
                SummaryMapping.fromRecord(summary)));
  }
}
