package io.panelmix.cli;

import io.panelmix.avro.SummaryMapping;
import io.panelmix.cli.console.CommandFailure;
import io.panelmix.schema.ClusteringSummaryV2;
import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.schema.EntityAssignment;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.summary.Summary;
import io.panelmix.worker.config.ConfigKey;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Tells the story of {@code demo --events} while a real broker, stream and worker act it out. */
final class EventsDemo {
  static final Map<ConfigKey<?>, String> SETTINGS =
      Map.of(
          StreamKeys.PANEL_ID, "shop",
          StreamKeys.STATES, String.join(",", SimulatedShop.STATES),
          StreamKeys.WINDOW, Integer.toString(SimulatedShop.EVENTS_EACH),
          StreamKeys.REFRESH, "5s",
          ConfigKey.SKIP_SUPERSEDED, "true");

  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration BETWEEN_EVENTS = Duration.ofMillis(400);

  private final SimulatedShop shop;
  private final LocalStream stream;
  private final LocalPipeline worker;
  private final PrintWriter out;
  private final BooleanSupplier stopped;
  private final long start = System.nanoTime();
  private Map<String, EntityAssignment> table = Map.of();
  private @Nullable Summary summary;
  private Instant summarized = Instant.MIN;

  EventsDemo(
      SimulatedShop shop,
      LocalStream stream,
      LocalPipeline worker,
      PrintWriter out,
      BooleanSupplier stopped) {
    this.shop = shop;
    this.stream = stream;
    this.worker = worker;
    this.out = out;
    this.stopped = stopped;
  }

  /** False if it was stopped, or if the stream or the worker ended. */
  boolean run() {
    try {
      tell();
      return true;
    } catch (CancellationException stoppedEarly) {
      return false;
    }
  }

  private void tell() {
    say(
        "%d simulated customers sent %d events each to panelmix.events, such as%n      %s",
        SimulatedShop.CUSTOMERS, SimulatedShop.EVENTS_EACH, shop.sendPast());
    await(
        () ->
            summary != null
                && summary.assignments().size() == SimulatedShop.CUSTOMERS
                && table.size() == SimulatedShop.CUSTOMERS);
    say(
        "The stream made a snapshot, and the worker clustered it (%s). In panelmix.assignments:",
        Objects.requireNonNull(summary).guarantee());
    showSegments();

    int customer =
        IntStream.range(0, SimulatedShop.CUSTOMERS)
            .filter(each -> shop.kindOf(each) == 0)
            .findFirst()
            .orElseThrow();
    Instant changed = change(customer);
    await(() -> summarized.isAfter(changed));
    say(
        "A refresh brought a new model. The clusters keep their ids, and everyone was scored again:");
    showSegments();

    say("%s asks to be forgotten:%n      %s", SimulatedShop.name(customer), shop.forget(customer));
    await(() -> !table.containsKey(SimulatedShop.name(customer)));
    say(
        "A tombstone removed the assignment. docs/stream.md shows how to run this on your own events.");
  }

  /** Makes a customer behave like a buyer, and returns the time of the last event. */
  private Instant change(int customer) {
    String name = SimulatedShop.name(customer);
    int first = assignmentOf(customer).getCluster();
    say(
        "%s, of cluster %d, starts to buy. Each event is scored, and each change of note is published:",
        name, first);
    EntityAssignment shown = assignmentOf(customer);
    showAssignment("so far", shown);
    Map<Instant, String> sent = new TreeMap<>();
    for (String state : shop.behaviourOf(SimulatedShop.BUYERS)) {
      sent.put(shop.sendNow(customer, state), state);
      long until = System.nanoTime() + BETWEEN_EVENTS.toNanos();
      await(() -> System.nanoTime() - until >= 0);
      if (assignmentOf(customer).getLastEventTime().isAfter(shown.getLastEventTime())) {
        shown = assignmentOf(customer);
        showAssignment(
            "event %d: %s"
                .formatted(
                    List.copyOf(sent.keySet()).indexOf(shown.getLastEventTime()) + 1,
                    sent.get(shown.getLastEventTime())),
            shown);
      }
    }
    Instant last = Instant.now();
    long patience = System.nanoTime() + Duration.ofSeconds(15).toNanos();
    await(() -> assignmentOf(customer).getCluster() != first || System.nanoTime() - patience >= 0);
    int now = assignmentOf(customer).getCluster();
    say(
        now == first
            ? "%s is still in cluster %d."
            : "%s changed segment, from cluster %d to cluster %d.",
        name,
        first,
        now);
    // A refresh may have come with the last event already, and only a change brings another.
    shop.sendNow(customer, SimulatedShop.STATES.get(0));
    return last;
  }

  private void showSegments() {
    Map<Integer, List<Integer>> kinds = new TreeMap<>();
    for (int customer = 0; customer < SimulatedShop.CUSTOMERS; customer++) {
      kinds
          .computeIfAbsent(assignmentOf(customer).getCluster(), cluster -> new ArrayList<>())
          .add(shop.kindOf(customer));
    }
    kinds.forEach(
        (cluster, members) -> {
          int usual =
              Collections.max(
                  members, Comparator.comparingInt(kind -> Collections.frequency(members, kind)));
          out.println(
              String.format(
                  Locale.ROOT,
                  "      cluster %d: %3d customers, %d of them simulated as %s",
                  cluster,
                  members.size(),
                  Collections.frequency(members, usual),
                  SimulatedShop.KINDS.get(usual)));
        });
  }

  private void showAssignment(String cause, EntityAssignment assignment) {
    out.println(
        String.format(
            Locale.ROOT,
            "      %-18s cluster %d, confidence %.2f%s",
            cause,
            assignment.getCluster(),
            assignment.getConfidence(),
            assignment.getSurprising() ? ", surprising" : ""));
  }

  private EntityAssignment assignmentOf(int customer) {
    return Objects.requireNonNull(table.get(SimulatedShop.name(customer)));
  }

  private void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      if (stopped.getAsBoolean() || stream.hasEnded() || worker.hasEnded()) {
        throw new CancellationException();
      }
      table = stream.poll(POLL);
      worker.answers().forEach(this::hear);
    }
  }

  private void hear(SpecificRecord answer) {
    if (answer instanceof ClusteringSummaryV2 record) {
      summary = SummaryMapping.fromRecord(record);
      summarized = Objects.requireNonNull(record.getSnapshotTime());
    } else if (answer instanceof DeadLetter letter
        && letter.getKind() != DeadLetterKind.SUPERSEDED) {
      throw new CommandFailure(
          "the snapshot was dead-lettered: " + letter.getReason(),
          new IllegalStateException(letter.getKind().name()));
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private void say(String format, Object... arguments) {
    out.println(
        String.format(
                Locale.ROOT, "%3d s ", Duration.ofNanos(System.nanoTime() - start).toSeconds())
            + String.format(Locale.ROOT, format, arguments));
  }
}
