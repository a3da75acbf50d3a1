package io.panelmix.avro;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.Settings;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Row;
import io.panelmix.sampler.Guarantee;
import io.panelmix.schema.ClusteringSummary;
import io.panelmix.schema.ClusteringSummaryV2;
import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.schema.DrawBatch;
import io.panelmix.schema.DrawBatchV2;
import io.panelmix.schema.EntityAssignment;
import io.panelmix.schema.EntityEvent;
import io.panelmix.schema.PanelLineage;
import io.panelmix.schema.PanelSnapshot;
import io.panelmix.schema.PanelSnapshotV2;
import io.panelmix.schema.ScoringModel;
import io.panelmix.scoring.SavedModel;
import io.panelmix.scoring.Scorer;
import io.panelmix.summary.CovariateProfile;
import io.panelmix.summary.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/**
 * Bytes of each format as it was first written. Topics still hold such bytes, so never write these
 * files again: if a change to a schema fails this test, teach {@link WireCodec} the earlier schema.
 */
class StoredBytesTest {
  private static final Path FOLDER = Path.of("src/test/resources/wire");

  @Test
  void everySchemaHasItsBytes() {
    for (Schema schema : SchemaFolder.read(Path.of("schemas"))) {
      assertThat(file(schema.getName(), ".bin")).exists();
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

  @Test
  void savedModel() throws IOException {
    SavedModel model = ModelMapping.fromRecord(read(ScoringModel.class));

    assertThat(model.channels()).containsExactly("other");
    assertThat(new Scorer(model).score(0, 0, 1).logPredictive())
        .isCloseTo(-2.2300284477507937, within(1e-9));
  }

  @Test
  void eventAndAssignment() throws IOException {
    assertThat(read(EntityEvent.class)).isEqualTo(new EntityEvent("c17", 1583107200000L, "browse"));
    assertThat(read(EntityAssignment.class))
        .isEqualTo(
            new EntityAssignment(
                "c17",
                "shop",
                3,
                0.875,
                0.0625,
                2.5,
                true,
                11,
                Instant.ofEpochMilli(1583107200000L),
                "1"));
  }

  @Test
  void snapshotOfFormatTwo() throws IOException {
    Snapshots.assertSame(
        SnapshotMapping.fromRecord(read(PanelSnapshotV2.class), Settings.defaults()),
        Snapshots.wide());
  }

  @Test
  void resultsOfFormatTwo() throws IOException {
    Summary summary = SummaryMapping.fromRecord(read(ClusteringSummaryV2.class));
    assertThat(summary.provenance().model()).isEqualTo(Snapshots.wide().settings().model());
    assertThat(summary.rows())
        .last()
        .isEqualTo(new Row(Row.Kind.COVARIATE, "age", 1, List.of(), List.of("31.5", "40")));
    assertThat(summary.covariates())
        .extracting(CovariateProfile::levels)
        .containsExactly(List.of("f", "m"), List.of("31.5", "40"));
    DrawBatchV2 batch = read(DrawBatchV2.class);
    assertThat(batch.getRows()).hasSameSizeAs(summary.rows());
    assertThat(DrawsMapping.toDraws(batch))
        .hasSize(2)
        .allSatisfy(draw -> assertThat(draw.weight(0)).isStrictlyBetween(0.0, 1.0));
  }

  @Test
  void theClassesOfFormatTwoReadFormatOne() throws IOException {
    WireCodec codec = WireCodec.defaults();
    ClusteringSummaryV2 summary =
        codec.decode(
            Files.readAllBytes(file("ClusteringSummary", ".bin")), ClusteringSummaryV2.class);
    assertThat(SummaryMapping.fromRecord(summary))
        .isEqualTo(SummaryMapping.fromRecord(read(ClusteringSummary.class)));
    DrawBatchV2 draws =
        codec.decode(Files.readAllBytes(file("DrawBatch", ".avro")), DrawBatchV2.class);
    assertThat(DrawsMapping.toDraws(draws)).isEqualTo(DrawsMapping.toDraws(read(DrawBatch.class)));
  }

  private static Path file(String record, String suffix) {
    return FOLDER.resolve(record.endsWith("V2") ? "v2" : "v1").resolve(record + suffix);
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
    byte[] bytes = Files.readAllBytes(file(type.getSimpleName(), suffix));
    return WireCodec.defaults().decode(bytes, type);
  }
}
