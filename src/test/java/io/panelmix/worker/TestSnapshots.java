package io.panelmix.worker;

import io.panelmix.analysis.Settings;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.SnapshotMapping;
import io.panelmix.avro.WireCodec;
import io.panelmix.model.GammaPrior;
import io.panelmix.panel.Panel;
import io.panelmix.support.Panels;

/** Snapshots that take milliseconds. */
public final class TestSnapshots {
  public static final Settings QUICK =
      Settings.builder().gamma(GammaPrior.fixed(1)).draws(20).build();

  private TestSnapshots() {}

  public static Snapshot tiny(String panelId, String snapshotId) {
    return of(panelId, snapshotId, Panels.sticky(4, 2, 12, 2, snapshotId.hashCode()), QUICK);
  }

  public static Snapshot of(String panelId, String snapshotId, Panel panel, Settings settings) {
    return new Snapshot(panelId, snapshotId, null, panel, settings, false);
  }

  public static byte[] bytes(Snapshot snapshot) {
    return WireCodec.singleObject(SnapshotMapping.toRecord(snapshot));
  }
}
