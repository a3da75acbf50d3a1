package io.panelmix.cli.kafka;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.analysis.Settings;
import io.panelmix.avro.Snapshot;
import io.panelmix.cli.options.Input;
import io.panelmix.cli.options.InputOptions;
import io.panelmix.cli.options.SettingsOptions;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.SnapshotSender;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends one snapshot, or one tombstone. */
@Command(name = "publish", description = "Send a file to Kafka as a snapshot of a panel.")
public final class PublishCommand extends KafkaCommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "The panel, or - for standard input.")
  private @Nullable Path file;

  @Option(
      names = "--panel-id",
      paramLabel = "ID",
      required = true,
      description = "Names the panel across its snapshots.")
  private String panelId = "";

  @Option(
      names = "--snapshot-id",
      paramLabel = "ID",
      description = "Names this snapshot. Default: an Avro file's own id, or the time.")
  private @Nullable String snapshotId;

  @Option(
      names = "--snapshot-time",
      paramLabel = "TIME",
      description =
          "When it was taken, as 2031-05-17T09:30:00Z. Default: an Avro file's own time, or now.")
  private @Nullable Instant snapshotTime;

  @Option(names = "--publish-draws", description = "Ask for the draws beside the summary.")
  private boolean publishDraws;

  @Option(names = "--delete", description = "Send a tombstone for the panel, and no file.")
  private boolean delete;

  @Mixin
  private KafkaOptions kafka =
      KafkaOptions.ofClient(
          ConfigKey.SNAPSHOTS_TOPIC,
          ConfigKey.CREATE_TOPICS,
          ConfigKey.FRAMING,
          ConfigKey.PUBLISH_MODELS);

  @Mixin private SettingsOptions settings;
  @Mixin private InputOptions input;

  @Override
  protected int execute() {
    if (delete == (file != null)) {
      throw new InvalidInputException("give either a FILE or --delete");
    }
    WorkerConfig configuration = kafka.configuration();
    Snapshot snapshot = file == null ? null : read(file);
    try (KafkaConnection connection = KafkaConnection.connect(configuration);
        SnapshotSender sender = new SnapshotSender(connection)) {
      String place = snapshot == null ? sender.delete(panelId) : sender.send(snapshot);
      String what = snapshot == null ? "a tombstone" : "snapshot " + quoted(snapshot.snapshotId());
      out().println("Published " + what + " of panel " + quoted(panelId) + " at " + place);
    }
    return 0;
  }

  private Snapshot read(Path source) {
    if (settings.threads().isPresent() || settings.timeLimit().isPresent()) {
      note("--threads and --time-limit are not sent: each worker has its own.");
    }
    Input read = input.load(source, settings.added());
    Instant time =
        Stream.of(snapshotTime, read.time())
            .filter(Objects::nonNull)
            .findFirst()
            .orElseGet(Instant::now)
            .truncatedTo(ChronoUnit.MILLIS);
    String ownId = read.snapshotId().isEmpty() ? time.toString() : read.snapshotId();
    String id = Objects.requireNonNullElse(snapshotId, ownId);
    Settings chosen = settings.over(read);
    // A model that does not fit the panel is refused here, and not by a dead letter.
    ModelRows.check(read.panel(), chosen.model());
    return new Snapshot(panelId, id, time, read.panel(), chosen, publishDraws);
  }
}
