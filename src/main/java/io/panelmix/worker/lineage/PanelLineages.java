package io.panelmix.worker.lineage;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;

/** The lineages, as one owner of one partition of the snapshots uses them. */
public interface PanelLineages {
  /**
   * Catches up with the state topic, at the first call. It must come before {@link #open}.
   *
   * @throws KafkaException if it should be tried again later
   */
  void restore();

  /**
   * Waits until no other partition of this worker is changing the panel, and finds its lineage.
   *
   * @throws CancellationException once {@code cancelled} holds
   */
  PanelTurn open(String panelId, Arrival arrival, BooleanSupplier cancelled);

  /** Whether another worker changed a panel first, so that the uncommitted work must be redone. */
  boolean isOvertaken();

  /** Whether another partition of this worker waits for these changes to be committed. */
  boolean isAwaited();

  /** Forgets the uncommitted changes. */
  void drop();

  /** For a new start on the same partition. */
  PanelLineages renewed();
}
