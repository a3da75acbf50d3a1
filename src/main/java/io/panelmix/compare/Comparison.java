package io.panelmix.compare;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.fit.FitChecks;
import io.panelmix.fit.Misfit;
import io.panelmix.fit.Misfit.Option;
import io.panelmix.math.Seed;
import io.panelmix.model.Model;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.OutOfReachException;
import io.panelmix.sampler.SamplingListener;
import io.panelmix.summary.Warning;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Forward selection among the options of the model. It runs the model as given, then each promising
 * option alone. From the best of those it adds the other options that won, and then any that the
 * checks of fit still point to.
 */
public final class Comparison {
  /**
   * The first run gets one such share of the budget, and the runs that may follow it share the
   * rest.
   */
  public static final int MOST_RUNS = 8;

  private static final double LEAST_WORK = 1e-6;

  private final Panel whole;
  private final Settings given;
  private final int freeMaxClusters;
  private final Listener listener;
  private final Split split;
  private final List<Trial> trials = new ArrayList<>();
  private final Map<Model, String> declined = new LinkedHashMap<>();
  private @Nullable List<Prediction> sharedFirstStates;

  /** The runs that the budget is planned for, and the work of the next one. */
  private int plannedRuns = MOST_RUNS;

  private double work;

  /** Hears of the progress. */
  public interface Listener {
    void split(Split split);

    /** Does a run, whose number counts from 1, telling it where to report. */
    <T> T during(int number, Model model, Function<SamplingListener, T> run);
  }

  /**
   * What was found.
   *
   * @param trials in the order run, the model as given first
   * @param declined why each model that could not be run was not
   * @param hasValues whether no series came as counts
   */
  public record Outcome(
      List<Trial> trials, Map<Model, String> declined, Trial best, boolean hasValues) {}

  private Comparison(
      Panel panel, Settings given, int mostFitted, int freeMaxClusters, Listener listener) {
    ModelRows.check(panel, given.model());
    whole = panel;
    this.given = given;
    work = given.budget().work() / MOST_RUNS;
    this.freeMaxClusters = freeMaxClusters;
    this.listener = listener;
    split = Split.of(panel, mostFitted, new Seed(given.seed().orElse(0)).child("split"));
  }

  /**
   * Compares the options.
   *
   * @param settings those of every run, but with the budget of them all
   * @param mostFitted the most series that a run is given
   * @param freeMaxClusters M for a run that frees the weights
   */
  public static Outcome run(
      Panel panel, Settings settings, int mostFitted, int freeMaxClusters, Listener listener) {
    return new Comparison(panel, settings, mostFitted, freeMaxClusters, listener).select();
  }

  private Outcome select() {
    listener.split(split);
    Trial base = fit(given.model());
    // Each option alone, each but the best added to the best, and two that only then show.
    plannedRuns = Math.min(MOST_RUNS, 2 * promising(base).size() + 2);
    work = (given.budget().work() - work) / (plannedRuns - 1);
    Set<Option> lost = EnumSet.noneOf(Option.class);
    Map<Misfit, Trial> won = new LinkedHashMap<>();
    for (Misfit misfit : promising(base)) {
      attempt(with(base.model(), misfit))
          .filter(trial -> trial.beats(base))
          .ifPresentOrElse(trial -> won.put(misfit, trial), () -> lost.add(misfit.option()));
    }
    Trial best = won.values().stream().reduce(base, Comparison::better);
    for (Misfit misfit : won.keySet()) {
      best = improve(best, misfit, lost);
    }
    for (Misfit misfit : promising(best)) {
      if (misfit.matters() && !lost.contains(misfit.option())) {
        best = improve(best, misfit, lost);
      }
    }
    return new Outcome(
        List.copyOf(trials),
        Collections.unmodifiableMap(declined),
        best,
        ModelRows.hasValues(whole));
  }

  /**
   * The strongest first. Free weights are tried where M binds too, since they come with a larger M
   * by default.
   */
  private static List<Misfit> promising(Trial trial) {
    boolean capped =
        trial.summary().warnings().stream()
            .map(Warning::kind)
            .anyMatch(
                kind -> kind == Warning.Kind.CAP_BINDS || kind == Warning.Kind.COARSE_WEIGHTS);
    return trial.misfits().stream()
        .filter(
            misfit ->
                misfit.isPromising()
                    || (capped
                        && misfit.option() == Option.FREE_WEIGHTS
                        && trial.model().maxClusters() > 1))
        .sorted(Comparator.comparingDouble(misfit -> -misfit.logBayesFactor()))
        .toList();
  }

  private Trial improve(Trial best, Misfit misfit, Set<Option> lost) {
    Model model = with(best.model(), misfit);
    Trial next = attempt(model).map(trial -> better(best, trial)).orElse(best);
    if (!next.model().equals(model)) {
      lost.add(misfit.option());
    }
    return next;
  }

  private static Trial better(Trial held, Trial rival) {
    return rival.beats(held) ? rival : held;
  }

  private Model with(Model model, Misfit misfit) {
    return switch (misfit.option()) {
      case FIRST_STATE -> model.withFirstState(true);
      case ORDER -> model.withOrder(misfit.suggested().order());
      case PERIODS -> model.withPeriods(misfit.suggested().periods());
      case FREE_WEIGHTS -> model.withFreeWeights(true).withMaxClusters(freeMaxClusters);
    };
  }

  /**
   * Runs a model unless it was run already. Empty if the budget is spent, or if it cannot be run on
   * the whole panel.
   */
  private Optional<Trial> attempt(Model model) {
    Optional<Trial> done = trials.stream().filter(trial -> trial.model().equals(model)).findAny();
    if (done.isPresent() || declined.containsKey(model)) {
      return done;
    }
    if (trials.size() == plannedRuns) {
      declined.put(model, "the budget was spent. Compare again from the recommended options.");
      return Optional.empty();
    }
    try {
      ModelRows.check(whole, model);
      return Optional.of(fit(model));
    } catch (InvalidInputException | OutOfReachException e) {
      declined.put(model, String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  private Trial fit(Model model) {
    Settings settings =
        given.toBuilder()
            .model(model)
            .budget(Math.max(LEAST_WORK, work))
            .require(Guarantee.UNCONVERGED)
            .build();
    Trial trial =
        listener.during(
            trials.size() + 1,
            model,
            progress -> {
              Result result = PanelMix.analyze(split.fitted(), settings, progress, () -> false);
              Prediction prediction = Prediction.of(split, result);
              if (model.firstState() && !given.model().firstState()) {
                if (sharedFirstStates == null) {
                  sharedFirstStates = SharedFirstStates.of(split, settings, progress);
                }
                prediction = sharedFirstStates.stream().reduce(prediction, Prediction::minus);
              }
              return new Trial(
                  result.summary(),
                  prediction,
                  FitChecks.of(new ModelRows(split.fitted(), model), result.draws()));
            });
    trials.add(trial);
    return trial;
  }
}
