package io.panelmix.cli.console;

import static io.panelmix.panel.UserText.quoted;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.avro.SummaryJson;
import io.panelmix.avro.SummaryMapping;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.ClusteringSummaryV2;
import io.panelmix.summary.Lineage;
import io.panelmix.summary.Summary;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A summary read back from the JSON that {@code run} or {@code watch} printed. */
public record SavedSummary(String panelId, String snapshotId, Summary summary) {
  /** The last summary in the file; of the given panel, if the file is of several. */
  public static SavedSummary read(Path file, @Nullable String panelId) {
    return InputFile.read(file, content -> last(text(content), panelId));
  }

  /** PowerShell saves redirected output as UTF-16. */
  private static String text(InputStream content) throws IOException {
    byte[] bytes = content.readAllBytes();
    boolean isWide = bytes.length > 1 && bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe;
    return new String(bytes, isWide ? UTF_16LE : UTF_8).replaceFirst("^\uFEFF", "").strip();
  }

  private static SavedSummary last(String text, @Nullable String panelId) {
    if (!text.startsWith("{")) {
      throw new InvalidInputException(
          "this is not a summary; save one with run --json or watch --json");
    }
    boolean oneALine = text.lines().allMatch(line -> line.isBlank() || line.startsWith("{"));
    Map<String, ClusteringSummaryV2> lastOfPanel = new LinkedHashMap<>();
    (oneALine ? text.lines().filter(line -> !line.isBlank()) : Stream.of(text))
        .map(SummaryJson::read)
        .forEach(saved -> lastOfPanel.put(saved.getPanelId().toString(), saved));
    String first = lastOfPanel.keySet().iterator().next();
    ClusteringSummaryV2 chosen = lastOfPanel.get(lastOfPanel.size() == 1 ? first : panelId);
    if (chosen == null) {
      throw new InvalidInputException(
          "there are summaries of %s panels; choose one with --panel-id, such as %s"
              .formatted(lastOfPanel.size(), quoted(first)));
    }
    return new SavedSummary(
        chosen.getPanelId().toString(),
        chosen.getSnapshotId().toString(),
        SummaryMapping.fromRecord(chosen));
  }

  /** A table has no snapshot id, so its summary goes by the name of the panel. */
  public Lineage lineage() {
    return Lineage.of(snapshotId.isEmpty() ? panelId : snapshotId, summary);
  }

  public String title() {
    return title(panelId, snapshotId);
  }

  public static String title(String panelId, String snapshotId) {
    return panelId + (snapshotId.isEmpty() ? "" : ", snapshot " + snapshotId);
  }
}
