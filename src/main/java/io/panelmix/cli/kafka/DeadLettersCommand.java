package io.panelmix.cli.kafka;

import static io.panelmix.panel.UserText.quoted;
import static io.panelmix.worker.client.LetterReplay.sourceOf;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.UserText;
import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.LetterReplay;
import io.panelmix.worker.client.ResultReader;
import io.panelmix.worker.config.ConfigKey;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists dead letters, and sends the listed ones again on request. */
@Command(
    name = "dead-letters",
    description = "List the snapshots that got no summary and the bad events, or replay them.")
public final class DeadLettersCommand extends KafkaCommand {
  /** Allows for the clocks of the workers and of whoever replayed. */
  private static final Duration CLOCK_MARGIN = Duration.ofHours(1);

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
          "Send the original records to the workers again, save those that were sent before."
              + " SUPERSEDED ones are sent only when named by --kind or SOURCE.")
  private boolean replay;

  @Option(names = "--again", description = "With --replay, send even those that were sent before.")
  private boolean again;

  @Option(
      names = "--events",
      description =
          "Only the stream's events. --replay sends them only with this, to events-topic.")
  private boolean events;

  @Option(names = "--json", description = "One line of JSON each, with the bytes in Base64.")
  private boolean json;

  @Mixin
  private KafkaOptions kafka =
      KafkaOptions.ofClient(
          ConfigKey.DEAD_LETTERS_TOPIC,
          ConfigKey.SNAPSHOTS_TOPIC,
          ConfigKey.SUMMARIES_TOPIC,
          StreamKeys.EVENTS_TOPIC,
          ConfigKey.GROUP_ID,
          ConfigKey.SCHEMA_FOLDER);

  private final Set<String> found = new HashSet<>();
  private final Set<String> sent = new HashSet<>();
  private int shown;

  @Override
  protected int execute() {
    if (again && !replay) {
      throw new InvalidInputException("--again goes with --replay");
    }
    try (KafkaConnection connection = KafkaConnection.connect(kafka.configuration());
        ResultReader reader = ResultReader.open(connection, ConfigKey.DEAD_LETTERS_TOPIC, true);
        LetterReplay sender =
            replay
                ? new LetterReplay(
                    connection,
                    events ? StreamKeys.EVENTS_TOPIC : ConfigKey.SNAPSHOTS_TOPIC,
                    this::note)
                : null) {
      if (sender != null && !again) {
        findSent(connection, sender);
      }
      reader.warnOfMissingSlices(this::note);
      reader.forEachSoFar(
          entry ->
              read(entry, this::note)
                  .filter(this::isChosen)
                  .ifPresent(letter -> handle(letter, sender)));
    }
    note((replay ? "Dead letters replayed: " : "Dead letters: ") + shown);
    for (String source : sources) {
      if (!found.contains(source)) {
        throw new InvalidInputException("no such dead letter has the source " + quoted(source));
      }
    }
    return 0;
  }

  /** A replay that failed again shows in a later letter, which outlives the one that it names. */
  private void findSent(KafkaConnection connection, LetterReplay sender) {
    List<Instant> times = new ArrayList<>();
    try (ResultReader reader = ResultReader.open(connection, ConfigKey.DEAD_LETTERS_TOPIC, true)) {
      reader.forEachSoFar(
          entry ->
              read(entry, unheard -> {})
                  .ifPresent(
                      letter -> {
                        LetterReplay.replayedIn(letter).ifPresent(sent::add);
                        if (isChosen(letter)) {
                          times.add(letter.getFailedAt());
                        }
                      }));
    }
    times.stream()
        .min(Instant::compareTo)
        .ifPresent(first -> sent.addAll(sender.sentSince(first.minus(CLOCK_MARGIN))));
  }

  private static Optional<DeadLetter> read(ResultReader.Entry entry, Consumer<String> warning) {
    try {
      return entry.isTombstone() ? Optional.empty() : Optional.of(entry.decode(DeadLetter.class));
    } catch (InvalidInputException e) {
      warning.accept(
          "Passed over a record with the key " + quoted(entry.key()) + ": " + e.getMessage());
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
        && (LetterReplay.holdsEvent(letter) ? events || !replay : !events)
        && (sources.isEmpty() || sources.contains(sourceOf(letter)))
        && (kinds.isEmpty() || kinds.contains(letter.getKind()))
        && (panelId == null || panelId.equals(text(letter.getPanelId())))
        && !letter.getFailedAt().isBefore(since);
  }

  private void handle(DeadLetter letter, @Nullable LetterReplay sender) {
    if (sender != null && letter.getValue() == null) {
      note(sourceOf(letter) + " holds no value, so it cannot be replayed.");
      return;
    }
    found.add(sourceOf(letter));
    if (sender != null && !sent.add(sourceOf(letter))) {
      note(sourceOf(letter) + " was replayed before; --again sends it once more.");
      return;
    }
    if (sender != null) {
      sender.send(letter);
    }
    shown++;
    out().println(json ? asJson(letter) : asText(letter));
  }

  private static String asText(DeadLetter letter) {
    String panel = text(letter.getPanelId());
    String snapshot = text(letter.getSnapshotId());
    return UserText.printable(
        "%s  %s  %s%s%s  %s"
            .formatted(
                sourceOf(letter),
                letter.getFailedAt(),
                letter.getKind(),
                panel == null ? "" : "  panel " + quoted(panel),
                snapshot == null ? "" : "  snapshot " + quoted(snapshot),
                letter.getReason()));
  }

  private static String asJson(DeadLetter letter) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("source", sourceOf(letter))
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

  private static @Nullable String text(@Nullable CharSequence text) {
    return Objects.toString(text, null);
  }
}
