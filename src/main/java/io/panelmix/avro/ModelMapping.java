package io.panelmix.avro;

import io.panelmix.Api;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.ScoringModel;
import io.panelmix.scoring.ModelContents;
import io.panelmix.scoring.SavedModel;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a {@link SavedModel} into the record that is stored or published, and back. */
@Api
public final class ModelMapping {
  private ModelMapping() {}

  /** The record, named after the snapshot whose summary has the same cluster ids. */
  public static ScoringModel toRecord(
      SavedModel model, String panelId, String snapshotId, @Nullable Instant snapshotTime) {
    ScoringModel record =
        (ScoringModel) RecordMapper.toAvro(ModelContents.of(model), ScoringModel.getClassSchema());
    record.setPanelId(panelId);
    record.setSnapshotId(snapshotId);
    record.setSnapshotTime(
        snapshotTime == null ? null : Instant.ofEpochMilli(snapshotTime.toEpochMilli()));
    return record;
  }

  /**
   * The model in a record.
   *
   * @throws InvalidInputException if its parts do not fit each other
   */
  public static SavedModel fromRecord(ScoringModel record) {
    try {
      return RecordMapper.fromAvro(record, ModelContents.class, Map.of()).toModel();
    } catch (InvalidInputException e) {
      throw new InvalidInputException("the saved model is damaged: " + e.getMessage(), e);
    }
  }
}
