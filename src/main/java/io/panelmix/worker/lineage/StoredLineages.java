package io.panelmix.worker.lineage;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Decides how much of the state topic must be read before a panel's lineage is used. */
final class StoredLineages implements PanelLineages {
  /** An older view is still safe, but a conflict would waste a longer computation. */
  private static final Duration FRESH = Duration.ofSeconds(1);

  private final LineageStore store;
  private final int source;
  private final String writer = UUID.randomUUID().toString();

  // Touched only by the one thread that works on the partition at a time.
  private final Map<Integer, Long> readAt = new HashMap<>();
  private boolean restored;

  StoredLineages(LineageStore store, int source) {
    this.store = store;
    this.source = source;
  }

  @Override
  public void restore() {
    if (!restored) {
      store.restore(source);
      restored = true;
    }
  }

  @Override
  public PanelTurn open(String panelId, Arrival arrival, BooleanSupplier cancelled) {
    PanelState proposed = store.holds.open(panelId, writer, cancelled);
    boolean opened = false;
    try {
      PanelState state = proposed;
      while (state == null) {
        state = withValue(panelId, find(panelId, arrival, cancelled), cancelled);
      }
      PanelTurn turn = new PanelTurn(store, writer, panelId, arrival, state);
      opened = true;
      return turn;
    } finally {
      if (!opened) {
        store.holds.close(panelId, writer);
      }
    }
  }

  @Override
  public boolean isOvertaken() {
    return store.holds.isOvertaken(writer);
  }

  @Override
  public boolean isAwaited() {
    return store.holds.isAwaited(writer);
  }

  @Override
  public void drop() {
    store.holds.dropAll(writer);
  }

  @Override
  public PanelLineages renewed() {
    return new StoredLineages(store, source);
  }

  /**
   * A panel that stays in its partition waits for no other worker. The commit checks that it did.
   */
  private PanelState find(String panelId, Arrival arrival, BooleanSupplier cancelled) {
    PanelState state = store.index.find(panelId);
    if (state.cameFrom(source) && !arrival.isLateAfter(state.stamp())) {
      refresh(state.partition(), cancelled);
      if (!store.holds.takeNews(panelId, writer)) {
        return state;
      }
    }
    // A transaction that is seen in one partition is whole in the others by the next reading.
    do {
      store.persist(store.log::readAll, cancelled);
      state = store.index.find(panelId);
    } while (store.holds.takeNews(panelId, writer));
    return state;
  }

  private void refresh(int partition, BooleanSupplier cancelled) {
    Long last = readAt.get(partition);
    if (last == null || System.nanoTime() - last > FRESH.toNanos()) {
      store.persist(() -> store.log.readStable(List.of(partition)), cancelled);
      readAt.put(partition, System.nanoTime());
    }
  }

  /** Null if compaction has removed the record, so that the panel must be looked for again. */
  private @Nullable PanelState withValue(
      String panelId, PanelState state, BooleanSupplier cancelled) {
    if (!state.isLive() || state.value() != null) {
      return state;
    }
    AtomicReference<byte @Nullable []> value = new AtomicReference<>();
    store.persist(
        () ->
            store.log.scan(
                state.partition(),
                state.offset(),
                state.offset() + 1,
                record -> value.set(record.value())),
        cancelled);
    if (value.get() == null) {
      store.index.forget(panelId, state);
      return null;
    }
    return new PanelState(
        state.stamp(), state.partition(), state.offset(), value.get(), state.copies());
  }
}
