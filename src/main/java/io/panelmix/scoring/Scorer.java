package io.panelmix.scoring;

import io.panelmix.Api;
import io.panelmix.math.Memo;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.scoring.ModelContents.Component;
import io.panelmix.summary.Forecast;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Scores series against a saved model. Make one for a model and share it: it is safe for many
 * threads, and gets faster as its tables fill, which take at most about 100 MB. A score depends
 * only on the model and the series.
 */
@Api
public final class Scorer {
  /**
   * The code of a state that the model does not have. Like {@link Panel#MISSING} it makes no
   * transition, but it is counted in {@link Score#unknownValues}, and no forecast starts from it.
   */
  public static final int UNKNOWN = -2;

  private static final int TABLE_BYTES = 64 << 20;

  private final SavedModel model;
  private final SavedRows rows;
  private final Predictive predictive;
  private final UnseenRows unseen;
  private final Surprise surprise;
  private final Map<String, Integer> codes = new HashMap<>();

  /**
   * Entry e gives the cluster at {@code shareClusters[e]} its share of the component {@code
   * shareComponents[e]}.
   */
  private final int[] shareComponents;

  private final int[] shareClusters;
  private final double[] shares;

  public Scorer(SavedModel model) {
    this.model = model;
    ModelContents contents = model.contents();
    Memo.Pool tables = new Memo.Pool(TABLE_BYTES);
    rows = new SavedRows(contents);
    predictive = new Predictive(rows, contents.draws(), tables);
    unseen = new UnseenRows(rows, tables);
    surprise = new Surprise(rows, unseen, predictive, contents.draws(), tables);
    model.states().forEach(state -> codes.put(state, codes.size()));
    List<Component> components =
        contents.draws().stream().flatMap(draw -> draw.components().stream()).toList();
    shareComponents =
        IntStream.range(0, components.size())
            .flatMap(at -> components.get(at).shares().stream().mapToInt(share -> at))
            .toArray();
    shareClusters =
        components.stream()
            .flatMap(part -> part.clusters().stream())
            .mapToInt(model.clusterIds()::indexOf)
            .toArray();
    shares = components.stream().flatMapToDouble(Scorer::sharesOf).toArray();
  }

  public SavedModel model() {
    return model;
  }

  /** The index of a state in {@link SavedModel#states}, or {@link #UNKNOWN}. */
  public int code(String state) {
    return codes.getOrDefault(state, UNKNOWN);
  }

  /**
   * Scores a series from its values alone; any channels and covariates of the model count as
   * missing.
   *
   * @param values each one a {@link #code} or {@link Panel#MISSING}; under periods, the first is at
   *     position 1
   */
  public Score score(int... values) {
    int states = codes.size();
    for (int value : values) {
      if (value < UNKNOWN || value >= states) {
        throw new InvalidInputException(
            "a series has the value "
                + value
                + ", but the model's states run from 0 to "
                + (states - 1));
      }
    }
    Observation series = new Observation(rows);
    series.addValues(0, values);
    return score(series);
  }

  /**
   * Scores each series of a panel on its own, as the stream is read. States, channels, covariates
   * and levels are matched by name. Channels whose names differ are taken in order, if the panel
   * has as many as the model. Whatever the panel then lacks counts as missing.
   *
   * @throws InvalidInputException if a series is given as counts, and the model needs its values
   */
  public Stream<Score> score(Panel panel) {
    List<ObjIntConsumer<Observation>> readers = PanelCoder.readers(model, panel);
    return IntStream.range(0, panel.seriesCount())
        .mapToObj(
            series -> {
              Observation observation = new Observation(rows);
              readers.forEach(reader -> reader.accept(observation, series));
              return score(observation);
            });
  }

  double logOfUnseenRows(Observation series) {
    double log = 0;
    for (Map.Entry<Long, int[]> row : series.tally().unseen().entrySet()) {
      log += unseen.logProbability(row.getKey(), row.getValue());
    }
    return log;
  }

  double logPValue(Observation series) {
    return surprise.logPValue(series);
  }

  Forecast forecast(Observation series, int context, double[] posterior) {
    long row = rows.ofContext(0, context);
    int[] counts = series.tally().of(row);
    double[] next =
        row < 0
            ? unseen.next(row, counts)
            : predictive.mixture().next((int) row, counts, posterior);
    return new Forecast(
        rows.contexts(0).lastState(context),
        DoubleStream.of(next).mapToObj(p -> (float) p).toList());
  }

  private Score score(Observation series) {
    double[] posterior = predictive.logJoint(series.tally());
    double logProbability = Mixture.normalise(posterior);
    double[] memberships = memberships(posterior);
    double newCluster = predictive.massOfNew(posterior);
    // Where a new cluster leaves the others next to nothing, they are ranked among themselves.
    double[] ranks =
        newCluster < 1 - 1e-9 ? memberships : memberships(predictive.givenKnown(series.tally()));
    int likeliest = 0;
    for (int at = 1; at < ranks.length; at++) {
      likeliest = ranks[at] > ranks[likeliest] ? at : likeliest;
    }
    return new Score(this, series, posterior, memberships, likeliest, newCluster, logProbability);
  }

  private double[] memberships(double[] posterior) {
    double[] memberships = new double[model.clusterIds().size()];
    for (int entry = 0; entry < shares.length; entry++) {
      memberships[shareClusters[entry]] += shares[entry] * posterior[shareComponents[entry]];
    }
    return memberships;
  }

  /** They are stored as floats, whose sum may miss 1. */
  private static DoubleStream sharesOf(Component component) {
    double sum = component.shares().stream().mapToDouble(share -> share).sum();
    return component.shares().stream().mapToDouble(share -> share / sum);
  }
}
