package io.panelmix.worker.lineage;

import java.util.function.BooleanSupplier;

/** For tests that run no snapshot. */
public final class NoLineages implements PanelLineages {
  @Override
  public void restore() {}

  @Override
  public PanelTurn open(String panelId, Arrival arrival, BooleanSupplier cancelled) {
    throw new AssertionError("no snapshot should run");
  }

  @Override
  public boolean isOvertaken() {
    return false;
  }

  @Override
  public boolean isAwaited() {
    return false;
  }

  @Override
  public void drop() {}

  @Override
  public PanelLineages renewed() {
    return this;
  }
}
