package io.panelmix.cli.kafka;

import static io.panelmix.panel.UserText.quoted;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.UserText;
import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.ResultReader;
import io.panelmix.worker.client.SnapshotSender;
import io.panelmix.worker.config.ConfigKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists dead letters, and sends the listed ones again on request. */
@Command(
    name = "dead-letters",
    description = "List the snapshots that got no summary, or replay them.")
public final class DeadLettersCommand extends KafkaCommand {
  @Parameters(
      paramLabel = "SOURCE",
      description = "Only these, as the list names them: panelmix.snapshots:2:17.")
  private List<String> sources = new ArrayList<>();

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      split = ",",
      description = "Only these kinds: ${COMPLETION-CANDIDATES}.")
  private List<DeadLetterKind> kinds = new ArrayList<>();

  @Option(names = "--panel-id", paramLabel = "ID", description = "Only those of this panel.")
  private @Nullable String panelId;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "Only those from this time on, as 2031-05-17T09:30:00Z.")
  private Instant since = Instant.MIN;

  @Option(
      names = "--replay",
      description =
          "Send the original records to the workers again. SUPERSEDED ones are sent only when"
              + " named by --kind or SOURCE.")
  private boolean replay;

  @Option(names = "--json", description = "One line of JSON each, with the bytes in Base64.")
  private boolean json;

  @Mixin
  private KafkaOptions kafka =
      KafkaOptions.ofClient(
          ConfigKey.DEAD_LETTERS_TOPIC, ConfigKey.SNAPSHOTS_TOPIC, ConfigKey.SCHEMA_FOLDER);

  private final Set<String> found = new HashSet<>();

  @Override
  protected int execute() {
    try (KafkaConnection connection = KafkaConnection.connect(kafka.configuration());
        ResultReader reader = ResultReader.open(connection, ConfigKey.DEAD_LETTERS_TOPIC, true);
        SnapshotSender sender = replay ? new SnapshotSender(connection) : null) {
      reader.forEachSoFar(
          entry -> read(entry).filter(this::isChosen).ifPresent(letter -> handle(letter, sender)));
    }
    note((replay ? "Dead letters replayed: " : "Dead letters: ") + found.size());
    for (String source : sources) {
      if (!found.contains(source)) {
        throw new InvalidInputException("no such dead letter has the source " + quoted(source));
      }
    }
    return 0;
  }

  private Optional<DeadLetter> read(ResultReader.Entry entry) {
    try {
      return entry.isTombstone() ? Optional.empty() : Optional.of(entry.decode(DeadLetter.class));
    } catch (InvalidInputException e) {
      note("Passed over a record with the key " + quoted(entry.key()) + ": " + e.getMessage());
      return Optional.empty();
    }
  }

  private boolean isChosen(DeadLetter letter) {
    boolean stale =
        replay
            && letter.getKind() == DeadLetterKind.SUPERSEDED
            && kinds.isEmpty()
            && sources.isEmpty();
    return !stale
        && (sources.isEmpty() || sources.contains(source(letter)))
        && (kinds.isEmpty() || kinds.contains(letter.getKind()))
        && (panelId == null || panelId.equals(text(letter.getPanelId())))
        && !letter.getFailedAt().isBefore(since);
  }

  private void handle(DeadLetter letter, @Nullable SnapshotSender sender) {
    if (sender != null && letter.getValue() == null) {
      note(source(letter) + " holds no value, so it cannot be replayed.");
      return;
    }
    if (sender != null) {
      sender.replay(letter);
    }
    found.add(source(letter));
    out().println(json ? asJson(letter) : asText(letter));
  }

  private static String asText(DeadLetter letter) {
    String panel = text(letter.getPanelId());
    String snapshot = text(letter.getSnapshotId());
    return UserText.printable(
        "%s  %s  %s%s%s  %s"
            .formatted(
                source(letter),
                letter.getFailedAt(),
                letter.getKind(),
                panel == null ? "" : "  panel " + quoted(panel),
                snapshot == null ? "" : "  snapshot " + quoted(snapshot),
                letter.getReason()));
  }

  private static String asJson(DeadLetter letter) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("source", source(letter))
        .put("failedAt", letter.getFailedAt().toString())
        .put("kind", letter.getKind().name())
        .put("reason", text(letter.getReason()))
        .put("panelId", text(letter.getPanelId()))
        .put("snapshotId", text(letter.getSnapshotId()))
        .put("attempts", letter.getAttempts())
        .put("key", Utils.toNullableArray(letter.getKey()))
        .put("value", Utils.toNullableArray(letter.getValue()))
        .toString();
  }

  private static String source(DeadLetter letter) {
    return letter.getSourceTopic()
        + ":"
        + letter.getSourcePartition()
        + ":"
        + letter.getSourceOffset();
  }

  private static @Nullable String text(@Nullable CharSequence text) {
    return Objects.toString(text, null);
  }
}
