package io.panelmix.cli.kafka;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.cli.console.SummaryPrinter;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.ClusteringSummaryV2;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.ResultReader;
import io.panelmix.worker.config.ConfigKey;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints summaries as they are committed. */
@Command(name = "watch", description = "Print the summaries that workers publish.")
public final class WatchCommand extends KafkaCommand {
  private static final Duration POLL = Duration.ofSeconds(1);

  @Option(names = "--from-beginning", description = "Start with those that are there already.")
  private boolean fromBeginning;

  @Option(names = "--count", paramLabel = "N", description = "End after this many summaries.")
  private long count = Long.MAX_VALUE;

  @Option(names = "--panel-id", paramLabel = "ID", description = "Only those of this panel.")
  private @Nullable String panelId;

  @Mixin private SummaryPrinter printer;

  @Mixin
  private KafkaOptions kafka =
      KafkaOptions.ofClient(ConfigKey.SUMMARIES_TOPIC, ConfigKey.SCHEMA_FOLDER);

  private long printed;

  @Override
  protected int execute() {
    if (count < 1) {
      throw new InvalidInputException("--count must be at least 1, not " + count);
    }
    try (KafkaConnection connection = KafkaConnection.connect(kafka.configuration());
        ResultReader reader =
            ResultReader.open(connection, ConfigKey.SUMMARIES_TOPIC, fromBeginning)) {
      note(
          "Watching for summaries. Snapshots that get none are listed by 'panelmix dead-letters'.");
      reader.warnOfMissingSlices(this::note);
      while (printed < count && !out().checkError()) {
        reader.poll(POLL).forEach(this::show);
      }
    }
    return 0;
  }

  private void show(ResultReader.Entry entry) {
    if (printed == count || (panelId != null && !panelId.equals(entry.key()))) {
      return;
    }
    if (entry.isTombstone()) {
      note(
          "Panel "
              + quoted(entry.key())
              + (entry.isLate()
                  ? " got a late tombstone, and has a newer snapshot."
                  : " was deleted."));
      return;
    }
    try {
      printer.print(entry.decode(ClusteringSummaryV2.class), entry.isLate(), out());
      printed++;
    } catch (InvalidInputException e) {
      note("Passed over a record with the key " + quoted(entry.key()) + ": " + e.getMessage());
    }
  }
}
