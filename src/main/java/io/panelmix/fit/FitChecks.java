package io.panelmix.fit;

import io.panelmix.fit.Misfit.Option;
import io.panelmix.math.Dirichlet;
import io.panelmix.math.RowLayout;
import io.panelmix.math.Seed;
import io.panelmix.model.Draw;
import io.panelmix.model.Model;
import io.panelmix.model.prior.DirichletWeightsPrior;
import io.panelmix.model.prior.SlotPrior;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.Panel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;

/**
 * A Bayes factor for each option that the model lacks, given one posterior draw.
 *
 * <p>If the panel comes from the model, a posterior draw and the panel are distributed like the
 * true parameters and the panel. So a test that is valid given the truth is valid given the draw:
 * Johnson, "Bayesian model assessment using pivotal quantities", Bayesian Analysis 2(4), 2007.
 */
public final class FitChecks {
  /**
   * A large panel is sampled down to between this many transitions and twice as many. A misfit that
   * they miss is too slight for a warning.
   */
  private static final int MOST_STEPS = 50_000;

  private static final int FEWEST_SERIES = 100;
  private static final Seed SEED = new Seed(0).child("fit");

  private final ModelRows rows;
  private final Model model;
  private final Draw draw;
  private final List<Panel> channels;

  private FitChecks(ModelRows rows, Draw draw) {
    this.rows = rows;
    this.draw = draw;
    model = rows.model();
    channels =
        Stream.concat(Stream.of(rows.panel()), rows.panel().channels().values().stream()).toList();
  }

  /**
   * Checks the last of a run's draws. An option that needs the series' values is passed over if any
   * came as counts.
   */
  public static List<Misfit> of(ModelRows rows, List<Draw> draws) {
    FitChecks checks = new FitChecks(rows, draws.get(draws.size() - 1));
    List<Misfit> found = new ArrayList<>();
    if (ModelRows.hasValues(rows.panel())) {
      int[] series = checks.sampleOfSeries();
      Steps steps = new Steps(rows, checks.draw, series, MOST_STEPS, SEED);
      checks.firstState(series).ifPresent(found::add);
      checks.order(steps).ifPresent(found::add);
      checks.periods(steps).ifPresent(found::add);
    }
    checks.weights().ifPresent(found::add);
    return List.copyOf(found);
  }

  private int[] sampleOfSeries() {
    int count = rows.panel().seriesCount();
    long wanted =
        Math.max(FEWEST_SERIES, (long) count * MOST_STEPS / rows.counts().transitionCount());
    return wanted >= count
        ? IntStream.range(0, count).toArray()
        : new PermutationSampler(SEED.generator(), count, (int) wanted).sample();
  }

  /**
   * The model as it is has all clusters share the probabilities of the first state, which are drawn
   * here.
   */
  private Optional<Misfit> firstState(int[] series) {
    if (model.firstState()) {
      return Optional.empty();
    }
    double log = 0;
    UniformRandomProvider random = SEED.child("first states").generator();
    for (Panel channel : channels) {
      int[] firsts = IntStream.of(series).map(one -> ModelRows.firstValue(channel, one)).toArray();
      int[] observed =
          IntStream.range(0, series.length).filter(at -> firsts[at] != Panel.MISSING).toArray();
      int[] counts = new int[channel.stateCount()];
      IntStream.of(observed).forEach(at -> counts[firsts[at]]++);
      double[] shared =
          Dirichlet.drawMatrix(
              counts,
              DoubleStream.generate(() -> 1.0 / counts.length).limit(counts.length).toArray(),
              RowLayout.ofWidths(counts.length),
              random);
      log +=
          new Urns(
                  IntStream.of(observed)
                      .mapToLong(at -> draw.partition().label(series[at]))
                      .toArray(),
                  IntStream.of(observed).map(at -> firsts[at]).toArray(),
                  IntStream.of(observed).mapToDouble(at -> shared[firsts[at]]).toArray())
              .logBayesFactor();
    }
    return Optional.of(
        new Misfit(
            Option.FIRST_STATE,
            log,
            series.length,
            model.withFirstState(true),
            Stayers.share(rows.panel(), draw.partition(), series)));
  }

  private Optional<Misfit> order(Steps steps) {
    return model.order() == Model.MAX_ORDER
        ? Optional.empty()
        : Optional.of(
            new Misfit(
                Option.ORDER,
                steps.byEarlierValue().logBayesFactor(),
                steps.size(),
                model.withOrder(model.order() + 1)));
  }

  private Optional<Misfit> periods(Steps steps) {
    return ChangePoints.in(steps)
        .flatMap(
            change -> {
              List<Integer> all =
                  Stream.concat(model.periods().stream(), change.positions().stream())
                      .distinct()
                      .sorted()
                      .toList();
              return all.size() == model.periods().size() || all.size() > Model.MAX_PERIODS
                  ? Optional.empty()
                  : Optional.of(
                      new Misfit(
                          Option.PERIODS,
                          change.logBayesFactor(),
                          steps.size(),
                          model.withPeriods(all)));
            });
  }

  /** The ratio of the two priors' probabilities of the draw's partition. */
  private Optional<Misfit> weights() {
    if (model.freeWeights()) {
      return Optional.empty();
    }
    int[] sizes = draw.partition().sizes();
    int series = draw.partition().seriesCount();
    double log =
        new DirichletWeightsPrior(model.maxClusters(), model.alpha(), series).logProbability(sizes)
            - new SlotPrior(model).logProbability(sizes);
    return Optional.of(new Misfit(Option.FREE_WEIGHTS, log, series, model.withFreeWeights(true)));
  }
}
