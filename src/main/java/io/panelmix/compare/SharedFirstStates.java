package io.panelmix.compare;

import io.panelmix.analysis.EngineChoice;
import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.model.Model;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.SamplingListener;
import io.panelmix.scoring.SavedModel;
import io.panelmix.scoring.Scorer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The model in which all clusters share the probabilities of the first state. A model without first
 * states is that one with its factor left out, so taking it from a model that has them makes the
 * two comparable.
 */
final class SharedFirstStates {
  private SharedFirstStates() {}

  /** One for the panel's own series, and one for each channel. */
  static List<Prediction> of(Split split, Settings settings, SamplingListener listener) {
    Model given = settings.model();
    Settings shared =
        settings.toBuilder()
            .model(new Model(1, given.alpha(), given.gamma()))
            .engine(EngineChoice.AUTO)
            .build();
    int fitted = split.fitted().seriesCount();
    return Stream.concat(Stream.of(split.both()), split.both().channels().values().stream())
        .map(
            channel -> {
              int[] firsts =
                  IntStream.range(0, channel.seriesCount())
                      .map(series -> ModelRows.firstValue(channel, series))
                      .toArray();
              int[] seen =
                  Arrays.stream(firsts, 0, fitted)
                      .filter(first -> first != Panel.MISSING)
                      .toArray();
              // As transitions out of state 0 they fill one row, and the other rows, being empty,
              // have probability 1.
              Panel pooled =
                  Panel.builder(channel.states())
                      .addCounts("all", seen, IntStream.of(seen).map(first -> 1).toArray())
                      .build();
              Result result = PanelMix.analyze(pooled, shared, listener, () -> false);
              Scorer scorer = new Scorer(SavedModel.of(pooled, result.summary(), result.draws()));
              return new Prediction(
                  result.summary().evidence(),
                  Arrays.stream(firsts, fitted, firsts.length)
                      .mapToDouble(first -> scorer.score(0, first).logPredictive())
                      .toArray());
            })
        .toList();
  }
}
