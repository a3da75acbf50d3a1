package io.panelmix.avro;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.model.Model;
import io.panelmix.panel.Covariate;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.schema.ScoringComponent;
import io.panelmix.schema.ScoringModel;
import io.panelmix.scoring.Models;
import io.panelmix.scoring.SavedModel;
import io.panelmix.scoring.Scorer;
import io.panelmix.support.Panels;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ModelMappingTest {
  private static final Panel PANEL =
      Panels.ofWords(2, "aaab", "abab", "aaaa", "baba")
          .withChannel("other", Panels.ofWords(2, "ab", "bb", "ab", "bb"))
          .withCovariate(Covariate.ofNumbers("age", 30, 40, 30, 40));
  private static final Model MODEL =
      Model.defaults()
          .withFirstState(true)
          .withOrder(2)
          .withPeriods(List.of(3))
          .withClusterOn(List.of("age"));
  private static final SavedModel SAVED = Models.saved(PANEL, Models.planted(PANEL, MODEL, 2, 2));

  @Test
  void aModelComesBackAsItWasAndNamesNoSeries() {
    byte[] bytes = bytes(SAVED);

    assertThat(read(bytes)).isEqualTo(SAVED);
    assertThat(new String(bytes, ISO_8859_1)).doesNotContain(PANEL.seriesIds());
  }

  @Test
  void aWideModelIsThinnedToFitAKafkaRecord() {
    Panel wide = Panels.sticky(8, 100, 5000, 4, 1);

    SavedModel saved = Models.saved(wide, Models.planted(wide, Model.defaults(), 4, 20));

    assertThat(saved.drawCount()).isBetween(2, 15);
    assertThat(bytes(saved).length).isBetween(700_000, 900_000);
  }

  @Test
  void partsThatDoNotFitAreNamed() {
    assertDamaged(record -> record.getChannels().get(0).getContexts().set(0, -1), "contexts");
    assertDamaged(record -> record.getDraws().get(0).getGamma().set(0, Float.NaN), "gamma");
    assertDamaged(record -> record.getDraws().get(0).setNewWeight(2), "weights");
    assertDamaged(record -> record.getDraws().clear(), "number of draws");
    assertDamaged(record -> record.getCovariates().clear(), "covariates");
    assertDamaged(record -> first(record).getCells().set(0, 1 << 30), "cells");
    assertDamaged(record -> first(record).getCounts().set(0, -1), "counts");
    assertDamaged(
        record -> first(record).getClusters().set(0, 7), "a cluster that the model lacks");
  }

  @Test
  void anyChangedByteIsRefusedOrStillScores() {
    byte[] bytes = bytes(SAVED);
    int refused = 0;
    for (int at = 0; at < bytes.length; at++) {
      byte[] damaged = bytes.clone();
      damaged[at] ^= (byte) (1 << at % 8);
      try {
        new Scorer(read(damaged))
            .score(PANEL)
            .forEach(
                score -> {
                  assertThat(score.confidence()).isBetween(0.0, 1.0);
                  assertThat(score.logPredictive()).isFinite();
                  score
                      .forecast()
                      .ifPresent(
                          forecast ->
                              assertThat(forecast.probabilities()).allMatch(Float::isFinite));
                });
      } catch (InvalidInputException e) {
        refused++;
      }
    }

    assertThat(refused).isGreaterThan(bytes.length / 10);
  }

  private static ScoringComponent first(ScoringModel record) {
    return record.getDraws().get(0).getComponents().get(0);
  }

  private static void assertDamaged(Consumer<ScoringModel> damage, String part) {
    ScoringModel record = ModelMapping.toRecord(SAVED, "p", "s", null);
    damage.accept(record);

    assertThatThrownBy(() -> ModelMapping.fromRecord(record))
        .hasMessageStartingWith("the saved model is damaged")
        .hasMessageContaining(part);
  }

  private static byte[] bytes(SavedModel model) {
    return WireCodec.singleObject(
        ModelMapping.toRecord(model, "panel", "snapshot", Instant.ofEpochSecond(1)));
  }

  private static SavedModel read(byte[] bytes) {
    return ModelMapping.fromRecord(WireCodec.defaults().decode(bytes, ScoringModel.class));
  }
}
