package io.panelmix.scoring;

import io.panelmix.math.CumulativeWeights;
import io.panelmix.model.rows.Contexts;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * One series simulated from a known cluster of a predictive distribution, by a Pólya urn in each
 * row.
 */
final class Replicate {
  private final SavedRows rows;
  private final UnseenRows unseen;
  private final Mixture mixture;
  private final int component;
  private final UniformRandomProvider random;
  private final SeriesCounts tally;
  private final double[] @Nullable [] urns;
  private final Map<Long, double[]> unseenUrns = new HashMap<>();

  Replicate(
      SavedRows rows, UnseenRows unseen, Predictive predictive, UniformRandomProvider random) {
    this.rows = rows;
    this.unseen = unseen;
    this.random = random;
    mixture = predictive.mixture();
    component = predictive.drawKnown(random);
    tally = new SeriesCounts(rows);
    urns = new double[rows.layout().rowCount()][];
  }

  SeriesCounts fill(Outline outline) {
    for (Outline.Run run : outline.runs()) {
      Contexts contexts = rows.contexts(run.channel());
      int first =
          run.first() == Outline.PREDICTED ? draw(rows.ofFirstState(run.channel())) : run.first();
      int history = contexts.after(Contexts.NO_HISTORY, first);
      for (int step = 1; step <= run.transitions(); step++) {
        history =
            contexts.after(
                history,
                draw(rows.ofContext(run.channel(), contexts.at(run.position() + step, history))));
      }
    }
    outline.covariates().forEach(covariate -> draw(rows.ofCovariate(covariate)));
    return tally;
  }

  private int draw(long row) {
    double[] totals = urn(row);
    double point = random.nextDouble() * totals[totals.length - 1];
    int outcome = 0;
    while (outcome < totals.length - 1 && totals[outcome] <= point) {
      outcome++;
    }
    for (int later = outcome; later < totals.length; later++) {
      totals[later]++;
    }
    tally.add(row, outcome, 1);
    return outcome;
  }

  /** The running totals of the balls in a row's urn. */
  private double[] urn(long row) {
    if (row < 0) {
      return unseenUrns.computeIfAbsent(
          row, key -> CumulativeWeights.inPlace(unseen.drawGamma(key, random)));
    }
    double[] totals = urns[(int) row];
    if (totals == null) {
      totals = CumulativeWeights.inPlace(mixture.parameters(component, (int) row));
      urns[(int) row] = totals;
    }
    return totals;
  }
}
