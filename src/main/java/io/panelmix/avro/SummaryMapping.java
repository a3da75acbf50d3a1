package io.panelmix.avro;

import io.panelmix.Api;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.sampler.Evidence;
import io.panelmix.schema.ClusteringSummary;
import io.panelmix.schema.ClusteringSummaryV2;
import io.panelmix.summary.Summary;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** Turns a {@link Summary} into the record that is published, and back. */
@Api
public final class SummaryMapping {
  private SummaryMapping() {}

  /**
   * The record in format 1, which leaves out each cluster's {@code share} and {@code stateCounts},
   * and the {@code segmentCount}.
   *
   * @throws InvalidInputException if the summary needs format 2
   */
  public static ClusteringSummary toRecord(
      Summary summary, String panelId, String snapshotId, @Nullable Instant snapshotTime) {
    WireFormat.of(summary).requireV1("toRecordV2");
    return (ClusteringSummary)
        write(ClusteringSummary.getClassSchema(), summary, panelId, snapshotId, snapshotTime);
  }

  /** The record in format 2, which holds any summary, and spells out what its methods work out. */
  public static ClusteringSummaryV2 toRecordV2(
      Summary summary, String panelId, String snapshotId, @Nullable Instant snapshotTime) {
    ClusteringSummaryV2 record =
        (ClusteringSummaryV2)
            write(ClusteringSummaryV2.getClassSchema(), summary, panelId, snapshotId, snapshotTime);
    for (var cluster : record.getClusters()) {
      RecordMapper.put(cluster, "timeShares", summary.timeShares(cluster.getId()));
      RecordMapper.put(cluster, "description", summary.description(cluster.getId()));
    }
    RecordMapper.put(record, "segmentTree", summary.segmentTree());
    RecordMapper.put(record, "segments", summary.segments());
    RecordMapper.put(record, "segmentAssignments", summary.segmentAssignments());
    return record;
  }

  /**
   * The summary in a record.
   *
   * @throws InvalidInputException if its parts do not fit each other
   */
  public static Summary fromRecord(ClusteringSummary record) {
    return read(record, record.getLogEvidence(), record.getLogEvidenceError());
  }

  /** The same from format 2. */
  public static Summary fromRecord(ClusteringSummaryV2 record) {
    return read(record, record.getLogEvidence(), record.getLogEvidenceError());
  }

  private static GenericRecord write(
      Schema schema,
      Summary summary,
      String panelId,
      String snapshotId,
      @Nullable Instant snapshotTime) {
    GenericRecord record = RecordMapper.toAvro(summary, schema);
    record.put("panelId", panelId);
    record.put("snapshotId", snapshotId);
    record.put(
        "snapshotTime", snapshotTime == null ? null : snapshotTime.truncatedTo(ChronoUnit.MILLIS));
    record.put("engine", summary.provenance().engine());
    Evidence evidence = summary.evidence();
    if (evidence != null) {
      record.put("logEvidence", evidence.log());
      record.put("logEvidenceError", evidence.standardError());
    }
    return record;
  }

  private static Summary read(GenericRecord record, @Nullable Double log, @Nullable Double error) {
    try {
      return RecordMapper.fromAvro(
          record,
          Summary.class,
          log == null
              ? Map.of()
              : Map.of(
                  "evidence", new Evidence(log, Objects.requireNonNullElse(error, Double.NaN))));
    } catch (InvalidInputException e) {
      throw new InvalidInputException("the summary is damaged: " + e.getMessage(), e);
    }
  }
}
