package io.panelmix.avro;

import io.panelmix.math.Seed;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.ScoringModel;
import io.panelmix.scoring.SavedModel;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.avro.file.DataFileConstants;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumWriter;

/**
 * Writes a saved model as an Avro container, and reads one in any framing that needs no registry.
 */
public final class ModelFiles {
  private ModelFiles() {}

  /**
   * Closes the stream. The marker between Avro blocks is fixed, so that equal models give equal
   * files.
   */
  public static void write(ScoringModel record, OutputStream out) throws IOException {
    byte[] marker = new byte[DataFileConstants.SYNC_SIZE];
    new Seed(0).generator().nextBytes(marker);
    try (DataFileWriter<ScoringModel> writer =
        new DataFileWriter<>(new SpecificDatumWriter<>(record.getSchema(), GeneratedData.MODEL))) {
      writer.create(record.getSchema(), out, marker).append(record);
    }
  }

  /**
   * The model in a file, within the limits of {@link WireLimits#defaults}.
   *
   * @throws InvalidInputException if the content is no model, is damaged or is past a limit
   */
  public static SavedModel read(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(WireLimits.defaults().maxBytes() + 1);
    try {
      return ModelMapping.fromRecord(WireCodec.defaults().decode(bytes, ScoringModel.class));
    } catch (UndecodableException e) {
      throw new InvalidInputException(
          "this is not a whole model, as run --model-out saves it: " + e.getMessage(), e);
    }
  }
}
