package io.panelmix.worker.lineage;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The panels that this worker is changing. A panel is held by one owner of a Kafka partition, from
 * the reading of its lineage until the last change is committed or dropped.
 */
final class PanelHolds {
  private static final long RECHECK_MILLIS = 100;

  private final Map<String, Hold> holds = new HashMap<>();

  private static final class Hold {
    final String writer;
    @Nullable PanelState proposed;

    /** The changes that wait for their commit. */
    int changes;

    boolean open;
    boolean wanted;

    /** Whether another writer's change was read after the lineage was. */
    boolean overtaken;

    Hold(String writer) {
      this.writer = writer;
    }
  }

  /**
   * Waits for the panel, and gives the state that this writer's uncommitted changes leave, if any.
   */
  synchronized @Nullable PanelState open(String panelId, String writer, BooleanSupplier cancelled) {
    while (!cancelled.getAsBoolean()) {
      Hold hold = holds.computeIfAbsent(panelId, absent -> new Hold(writer));
      if (hold.writer.equals(writer) && !hold.wanted) {
        hold.open = true;
        return hold.proposed;
      }
      hold.wanted = true;
      pause();
    }
    throw new CancellationException("the Kafka partition was given up");
  }

  synchronized void propose(String panelId, String writer, PanelState state) {
    update(
        panelId,
        writer,
        hold -> {
          hold.proposed = state;
          hold.changes++;
        });
  }

  synchronized void close(String panelId, String writer) {
    update(panelId, writer, hold -> hold.open = false);
  }

  synchronized void committed(String panelId, String writer) {
    update(panelId, writer, hold -> hold.changes--);
  }

  synchronized void dropAll(String writer) {
    holds.values().removeIf(hold -> hold.writer.equals(writer));
    notifyAll();
  }

  /** Hears of a committed record that was not known before. */
  synchronized void written(String panelId, String writer) {
    Hold hold = holds.get(panelId);
    if (hold != null && !hold.writer.equals(writer)) {
      hold.overtaken = true;
    }
  }

  /** For a holder that has not read the lineage yet: whether anything came since it last asked. */
  synchronized boolean takeNews(String panelId, String writer) {
    Hold hold = holds.get(panelId);
    boolean news = hold != null && hold.writer.equals(writer) && hold.overtaken;
    update(panelId, writer, own -> own.overtaken = false);
    return news;
  }

  /** Whether an uncommitted change of this writer rests on a lineage that has been replaced. */
  synchronized boolean isOvertaken(String writer) {
    return holds.values().stream()
        .anyMatch(hold -> hold.writer.equals(writer) && hold.overtaken && hold.changes > 0);
  }

  synchronized boolean isAwaited(String writer) {
    return holds.values().stream().anyMatch(hold -> hold.writer.equals(writer) && hold.wanted);
  }

  @SuppressWarnings("WaitNotInLoop") // Its callers loop.
  synchronized void pause() {
    try {
      wait(RECHECK_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted while waiting for a lineage");
    }
  }

  private void update(String panelId, String writer, Consumer<Hold> change) {
    Hold hold = holds.get(panelId);
    if (hold != null && hold.writer.equals(writer)) {
      change.accept(hold);
      if (!hold.open && hold.changes == 0) {
        holds.remove(panelId);
        notifyAll();
      }
    }
  }
}
