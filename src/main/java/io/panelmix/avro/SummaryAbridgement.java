package io.panelmix.avro;

import java.util.List;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** Shortens a summary of either format to what does not grow with the number of series. */
public final class SummaryAbridgement {
  private static final Set<String> PER_SERIES =
      Set.of(
          "seriesIds",
          "assignments",
          "confidences",
          "memberships",
          "forecasts",
          "coClustering",
          "segmentAssignments",
          "moved",
          "joined",
          "left");

  private SummaryAbridgement() {}

  /** A copy with those lists empty. Lists of records, such as the clusters, are shared whole. */
  public static SpecificRecord of(SpecificRecord record) {
    SpecificRecord copy = (SpecificRecord) GeneratedData.MODEL.newRecord(null, record.getSchema());
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value = record.get(field.pos());
      if (value instanceof SpecificRecord part) {
        value = of(part);
      } else if (value instanceof List<?> && PER_SERIES.contains(field.name())) {
        value = List.of();
      }
      copy.put(field.pos(), value);
    }
    return copy;
  }
}
