package io.panelmix.avro;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.analysis.Settings;
import io.panelmix.model.GammaPrior;
import io.panelmix.sampler.Guarantee;
import io.panelmix.schema.ClusteringSummary;
import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.schema.DrawBatch;
import io.panelmix.schema.PanelLineage;
import io.panelmix.schema.PanelSnapshot;
import io.panelmix.summary.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/**
 * Bytes that version 0.1.0 wrote. Topics still hold such bytes, so never write these files again:
 * if a change to a schema fails this test, teach {@link WireCodec} the earlier schema.
 */
class StoredBytesTest {
  private static final Path FOLDER = Path.of("src/test/resources/wire/v1");

  @Test
  void everySchemaHasItsBytes() {
    for (Schema schema : SchemaFolder.read(Path.of("schemas"))) {
      assertThat(FOLDER.resolve(schema.getName() + ".bin")).exists();
    }
  }

  @Test
  void snapshot() throws IOException {
    Snapshot snapshot = SnapshotMapping.fromRecord(read(PanelSnapshot.class), Settings.defaults());
    assertThat(snapshot.panel().values(0).orElseThrow()).containsExactly(0, 0, -1, 1, 1);
    assertThat(snapshot.panel().counts(1)).containsExactly(0, 3, 0, 0);
    assertThat(snapshot.settings().model().gamma())
        .isEqualTo(GammaPrior.hierarchical(3, 4).within(0.5, 2));
    assertThat(snapshot.settings().required()).contains(Guarantee.PERFECT);
    assertThat(snapshot.publishDraws()).isTrue();
  }

  @Test
  void draws() throws IOException {
    assertThat(DrawsMapping.toDraws(read(DrawBatch.class)))
        .singleElement()
        .satisfies(draw -> assertThat(draw.matrix(1)).containsExactly(0.125, 0.875, 0.5, 0.5));
  }

  @Test
  void deadLetter() throws IOException {
    DeadLetter letter = read(DeadLetter.class);
    assertThat(letter.getKind()).isEqualTo(DeadLetterKind.UNDECODABLE);
    assertThat(letter.getSourceOffset()).isEqualTo(41);
    assertThat(letter.getValue()).isEqualTo(UTF_8.encode("not Avro"));
  }

  @Test
  void summary() throws IOException {
    Summary summary = SummaryMapping.fromRecord(read(ClusteringSummary.class));
    assertThat(summary.guarantee()).isEqualTo(Guarantee.UNCONVERGED);
    assertThat(summary.evidence().log()).isEqualTo(-123.5);
    assertThat(summary.assignments()).hasSize(6);
    assertThat(summary.convergence().rivals()).hasSize(2);
  }

  @Test
  void lineage() throws IOException {
    assertThat(LineageMapping.fromRecord(read(PanelLineage.class)).seriesIds())
        .containsExactly("s1", "s2", "s3", "s4", "s5", "s6");
  }

  /** The record in single-object encoding, which must equal the one in a container. */
  private static <T extends SpecificRecord> T read(Class<T> type) throws IOException {
    T record = read(type, ".bin");
    // As text, because a record that holds NaN equals no other.
    assertThat(read(type, ".avro")).hasToString(record.toString());
    return record;
  }

  private static <T extends SpecificRecord> T read(Class<T> type, String suffix)
      throws IOException {
    byte[] bytes = Files.readAllBytes(FOLDER.resolve(type.getSimpleName() + suffix));
    return WireCodec.defaults().decode(bytes, type);
  }
}
