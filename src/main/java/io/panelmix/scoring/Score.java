package io.panelmix.scoring;

import io.panelmix.Api;
import io.panelmix.summary.Forecast;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;

/**
 * What a saved model says of one series, as if that series alone had been added to the run's panel.
 * The memberships and the chance of a new cluster sum to 1. The forecast and the surprise are
 * worked out when they are asked for.
 */
@Api
public final class Score {
  private final Scorer scorer;
  private final Observation series;
  private final double[] posterior;
  private final double[] memberships;
  private final double newCluster;
  private final double logOfStoredRows;
  private final int likeliest;

  Score(
      Scorer scorer,
      Observation series,
      double[] posterior,
      double[] memberships,
      int likeliest,
      double newCluster,
      double logOfStoredRows) {
    this.scorer = scorer;
    this.series = series;
    this.posterior = posterior;
    this.memberships = memberships;
    this.newCluster = newCluster;
    this.logOfStoredRows = logOfStoredRows;
    this.likeliest = likeliest;
  }

  /** The id of the likeliest of the model's clusters, even if a new one is likelier still. */
  public int cluster() {
    return scorer.model().clusterIds().get(likeliest);
  }

  /** The probability of that cluster. */
  public double confidence() {
    return Math.min(1, memberships[likeliest]);
  }

  /** A new array with the probability of each of {@link SavedModel#clusterIds}. */
  public double[] memberships() {
    return DoubleStream.of(memberships).map(probability -> Math.min(1, probability)).toArray();
  }

  /** The probability that the series shares a cluster with none of the run's series. */
  public double newCluster() {
    return Math.min(1, newCluster);
  }

  /**
   * The log probability of the series: the log evidence of the run's panel with it, less that
   * without it.
   */
  public double logPredictive() {
    return logOfStoredRows + scorer.logOfUnseenRows(series);
  }

  /**
   * Minus log<sub>10</sub> of a p-value. Of the series that do come from the model's clusters, at
   * most 1 in 100 reaches 2, and 1 in 1,000 reaches 3, whatever their length. The first series of
   * each length and first value costs some milliseconds, and the later ones microseconds; one with
   * gaps costs a few hundred microseconds.
   */
  public double surprise() {
    return Math.max(0, -scorer.logPValue(series) / Math.log(10));
  }

  /**
   * Empty if the series came as counts, has no observed value, or ends in a state that the model
   * does not have.
   */
  public Optional<Forecast> forecast() {
    OptionalInt context = series.nextContext();
    return context.isEmpty()
        ? Optional.empty()
        : Optional.of(scorer.forecast(series, context.getAsInt(), posterior));
  }

  /** The number of transitions between known states in the series itself, its channels aside. */
  public int transitions() {
    return series.transitions();
  }

  /**
   * How many states and levels were left out because the model does not have them; of counts, how
   * many transitions.
   */
  public int unknownValues() {
    return series.unknown();
  }
}
