package io.panelmix.avro;

import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.model.Model;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.schema.ClusteringSummary;
import io.panelmix.schema.ClusteringSummaryV2;
import io.panelmix.schema.DrawBatch;
import io.panelmix.schema.DrawBatchV2;
import io.panelmix.schema.PanelSnapshot;
import io.panelmix.schema.PanelSnapshotV2;
import io.panelmix.summary.Summary;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * The formats of snapshots, summaries and draws. Format 1 never changes. A record of format 2 has
 * another name, so that a reader of format 1 refuses it and does not drop its options, and has the
 * earlier name as an alias, so that a reader of format 2 reads both.
 */
public enum WireFormat {
  V1(PanelSnapshot.class, ClusteringSummary.class, DrawBatch.class),
  V2(PanelSnapshotV2.class, ClusteringSummaryV2.class, DrawBatchV2.class);

  private final Class<? extends SpecificRecordBase> snapshotType;
  private final Class<? extends SpecificRecordBase> summaryType;
  private final Class<? extends SpecificRecordBase> drawsType;

  WireFormat(
      Class<? extends SpecificRecordBase> snapshotType,
      Class<? extends SpecificRecordBase> summaryType,
      Class<? extends SpecificRecordBase> drawsType) {
    this.snapshotType = snapshotType;
    this.summaryType = summaryType;
    this.drawsType = drawsType;
  }

  /** The earliest format that holds the snapshot. */
  public static WireFormat of(Snapshot snapshot) {
    Panel panel = snapshot.panel();
    return panel.channels().isEmpty() && panel.covariates().isEmpty()
        ? of(snapshot.settings().model())
        : V2;
  }

  static WireFormat of(Summary summary) {
    return summary.rows().isEmpty() && summary.covariates().isEmpty()
        ? of(summary.provenance().model())
        : V2;
  }

  private static WireFormat of(Model model) {
    return model.equals(new Model(model.maxClusters(), model.alpha(), model.gamma())) ? V1 : V2;
  }

  /** The format in which a snapshot was written. A table's row tells by its fields. */
  public static WireFormat of(Schema writer) {
    if (TableRowReader.accepts(writer)) {
      Schema first = PanelSnapshot.getClassSchema();
      return TableRowReader.usesAdded(writer, first, PanelSnapshotV2.getClassSchema()) ? V2 : V1;
    }
    return writer.getName().equals(V2.snapshotType.getSimpleName()) ? V2 : V1;
  }

  /** The record of a snapshot, in the format in which it was written. */
  public static SpecificRecordBase decodeSnapshot(WireCodec codec, byte[] bytes) {
    return codec.<SpecificRecordBase>decode(
        bytes, V1.snapshotType, writer -> of(writer).snapshotType);
  }

  /** As {@link SnapshotMapping} does, from either format. */
  public static Snapshot toSnapshot(SpecificRecordBase record, Settings base) {
    return record instanceof PanelSnapshotV2 second
        ? SnapshotMapping.fromRecord(second, base)
        : SnapshotMapping.fromRecord((PanelSnapshot) record, base);
  }

  /** The record in the earliest format that holds the snapshot. */
  public static SpecificRecord toRecord(Snapshot snapshot) {
    return of(snapshot) == V1
        ? SnapshotMapping.toRecord(snapshot)
        : SnapshotMapping.toRecordV2(snapshot);
  }

  /** One of our schemas in each format that has it, the earliest first. */
  static List<Schema> versionsOf(Schema ours) {
    return Stream.<Function<WireFormat, Class<? extends SpecificRecordBase>>>of(
            WireFormat::snapshotType, WireFormat::summaryType, WireFormat::drawsType)
        .map(type -> Stream.of(values()).map(type).map(GeneratedData::schemaOf).toList())
        .filter(versions -> versions.contains(ours))
        .findFirst()
        .orElse(List.of(ours));
  }

  Class<? extends SpecificRecordBase> snapshotType() {
    return snapshotType;
  }

  public Class<? extends SpecificRecordBase> summaryType() {
    return summaryType;
  }

  public Class<? extends SpecificRecordBase> drawsType() {
    return drawsType;
  }

  public SpecificRecord summary(Snapshot snapshot, Summary summary) {
    return this == V1
        ? SummaryMapping.toRecord(
            summary, snapshot.panelId(), snapshot.snapshotId(), snapshot.time())
        : SummaryMapping.toRecordV2(
            summary, snapshot.panelId(), snapshot.snapshotId(), snapshot.time());
  }

  public List<? extends SpecificRecord> draws(Snapshot snapshot, Result result, int maxBytes) {
    return this == V1
        ? DrawsMapping.toBatches(snapshot, result.summary().guarantee(), result.draws(), maxBytes)
        : DrawsMapping.toBatchesV2(snapshot, result, maxBytes);
  }

  /** Refuses to write as format 1 what it would lose. */
  void requireV1(String alternative) {
    if (this != V1) {
      throw new InvalidInputException(
          "format 1 cannot hold channels, covariates or the options of the model; use "
              + alternative);
    }
  }
}
