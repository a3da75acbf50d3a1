package io.panelmix.avro;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.PanelLineage;
import io.panelmix.summary.Lineage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns a {@link Lineage} into the record that a worker stores, and back. */
public final class LineageMapping {
  private static final int SAMPLED_MEMBERS = 50;

  /**
   * Marks a sample, in a field that a whole lineage never has below 0, since the schema is frozen.
   */
  private static final int SAMPLE = -1;

  private LineageMapping() {}

  /**
   * The record with only the first members of each cluster: enough for ids, but not for changes.
   */
  public static PanelLineage sampleOf(PanelLineage whole) {
    Map<Integer, Integer> members = new HashMap<>();
    List<Integer> kept = new ArrayList<>();
    for (int series = 0; series < whole.getAssignments().size(); series++) {
      if (members.merge(whole.getAssignments().get(series), 1, Integer::sum) <= SAMPLED_MEMBERS) {
        kept.add(series);
      }
    }
    return new PanelLineage(
        whole.getPanelId(),
        whole.getSnapshotId(),
        whole.getNextClusterId(),
        SAMPLE,
        whole.getStates(),
        whole.getClusters(),
        kept.stream().map(whole.getSeriesIds()::get).toList(),
        kept.stream().map(whole.getAssignments()::get).toList(),
        kept.stream().map(whole.getConfidences()::get).toList());
  }

  public static boolean isSample(Lineage lineage) {
    return lineage.misplacedLimit() == SAMPLE;
  }

  public static PanelLineage toRecord(Lineage lineage, String panelId) {
    PanelLineage record =
        (PanelLineage) RecordMapper.toAvro(lineage, PanelLineage.getClassSchema());
    record.setPanelId(panelId);
    return record;
  }

  /**
   * The lineage in a record.
   *
   * @throws InvalidInputException if its parts do not fit each other
   */
  public static Lineage fromRecord(PanelLineage record) {
    return RecordMapper.fromAvro(record, Lineage.class, Map.of());
  }
}
