package io.panelmix.worker.process;

import io.panelmix.analysis.TimeLimitException;
import io.panelmix.avro.OverLimitException;
import io.panelmix.avro.UndecodableException;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.sampler.OutOfReachException;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.worker.schedule.PartitionQueue;
import java.util.List;
import java.util.Map;

/** Why a record gets a dead letter. */
record Refusal(DeadLetterKind kind, String reason) {
  /** Subclasses come first. */
  private static final List<Map.Entry<Class<? extends Throwable>, DeadLetterKind>> KINDS =
      List.of(
          Map.entry(UndecodableException.class, DeadLetterKind.UNDECODABLE),
          Map.entry(OverLimitException.class, DeadLetterKind.OVER_LIMIT),
          Map.entry(InvalidInputException.class, DeadLetterKind.INVALID),
          Map.entry(OutOfReachException.class, DeadLetterKind.OUT_OF_REACH),
          Map.entry(TimeLimitException.class, DeadLetterKind.TIME_LIMIT));

  static Refusal of(Throwable fault) {
    return KINDS.stream()
        .filter(kind -> kind.getKey().isInstance(fault))
        .map(kind -> new Refusal(kind.getValue(), String.valueOf(fault.getMessage())))
        .findFirst()
        .orElseGet(() -> new Refusal(DeadLetterKind.FAILED, "the computation failed: " + fault));
  }

  static Refusal crashed(int deaths) {
    return new Refusal(
        DeadLetterKind.CRASHED,
        "workers died %s times at this snapshot, the last %s while it ran alone"
            .formatted(deaths, deaths - PartitionQueue.SUSPECT_DEATHS));
  }

  static Refusal outOfHeap() {
    return new Refusal(
        DeadLetterKind.OVER_LIMIT,
        "the snapshot ran out of heap with all %s MiB to itself; give the worker more"
            .formatted(Runtime.getRuntime().maxMemory() >> 20));
  }

  static Refusal unreadable() {
    return new Refusal(DeadLetterKind.OVER_LIMIT, "the record is too large for the worker's heap")
        .withoutValue();
  }

  Refusal withoutValue() {
    return new Refusal(kind, reason + "; its bytes are only in the source topic");
  }

  static Refusal undeliverable() {
    return new Refusal(
            DeadLetterKind.OVER_LIMIT,
            "the producer's quota does not let the result through within the longest transaction")
        .withoutValue();
  }

  static Refusal notAPanelId() {
    return new Refusal(
        DeadLetterKind.INVALID,
        "a tombstone needs a panel id as its key, in plain UTF-8; nothing was deleted");
  }

  static Refusal superseded() {
    return new Refusal(
        DeadLetterKind.SUPERSEDED, "skipped, since a newer snapshot of the panel was waiting");
  }
}
