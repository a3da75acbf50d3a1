package io.panelmix.worker;

import io.panelmix.analysis.Settings;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.SnapshotMapping;
import io.panelmix.avro.WireCodec;
import io.panelmix.model.GammaPrior;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import io.panelmix.support.Panels;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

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

  /** A snapshot of the panel "p" on a day of 2020, whose series are named by how they behave. */
  static Snapshot dated(String day, String... series) {
    PanelBuilder panel = Panel.builder(List.of("a", "b"));
    for (String id : series) {
      int run = id.startsWith("stays") ? 100 : id.startsWith("flips") ? 1 : 0;
      panel.addValues(
          id,
          IntStream.range(0, 200)
              .map(step -> run == 0 ? Math.min(1, step % 3) : step / run % 2)
              .toArray());
    }
    return new Snapshot(
        "p", day, Instant.parse("2020-" + day + "T00:00:00Z"), panel.build(), QUICK, false);
  }

  public static byte[] bytes(Snapshot snapshot) {
    return WireCodec.singleObject(SnapshotMapping.toRecord(snapshot));
  }
}
