package io.panelmix.sampler.coupled.search;

import io.panelmix.math.Seed;
import io.panelmix.model.prior.Hyperprior;
import io.panelmix.sampler.WorkCounter;
import io.panelmix.sampler.coupled.collapsed.MarginalApproximation;
import io.panelmix.sampler.coupled.collapsed.PriorApproximation;
import io.panelmix.sampler.coupled.collapsed.SymmetricApproximation;
import io.panelmix.sampler.coupled.jump.Approximation;
import io.panelmix.sampler.coupled.jump.Basin;
import io.panelmix.sampler.coupled.jump.BasinJump;
import io.panelmix.sampler.coupled.jump.BasinProposal;
import io.panelmix.sampler.coupled.jump.GammaLawFit;
import io.panelmix.sampler.coupled.jump.SlotTally;
import io.panelmix.sampler.coupled.meanfield.MeanFieldEm;
import io.panelmix.sampler.coupled.meanfield.Optimum;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import io.panelmix.sampler.coupled.posterior.WorkAllowance;
import io.panelmix.sampler.coupled.task.MeteredExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds and weighs the basins, and tunes the jumps. Every find is fitted quickly; those that turn
 * out distinct and heavy are then fitted carefully.
 */
public final class BasinCatalog {
  // Shares of the usual work, for all quick fitting and all careful fitting.
  private static final double QUICK_WORK_SHARE = 0.15;
  private static final double CAREFUL_WORK_SHARE = 0.12;

  // A fitter is cut down until its share pays for this many basins.
  private static final int LEAST_AFFORDABLE_QUICK = 16;
  private static final int LEAST_AFFORDABLE_CAREFUL = 4;

  private static final int FIRST_OPTIMA = 16; // If these share a basin, the rest wait.
  private static final int MOST_QUICK = 44; // The optima of all searches, pooled.
  private static final int MOST_CAREFUL = 12; // Bounds the work on near-equal basins.
  private static final double BEST_LOG_WEIGHT_VARIANCE = 1.5; // Most accepted jumps per sweep.
  private static final double LONGEST_PATH = 1e6;
  private static final double CONTENDING_NATS = 6; // Lighter basins get no careful fitting.
  private static final double BORDER_SHARE = 0.05; // A basin ends where its share is less.

  private final MeteredExecutor executor;
  private final Posterior posterior;
  private final WorkAllowance allowance;
  private final int components;
  private final BasinFitter quick;
  private final BasinFitter careful;
  private final SearchResult search;
  private final AnnealingSearch annealing;
  private List<Basin> basins = List.of();

  /** Runs one search for each chain. No chain's start uses what another search found. */
  public BasinCatalog(MeteredExecutor executor, WorkAllowance allowance, int chains, Seed seed) {
    this.executor = executor;
    this.allowance = allowance;
    posterior = executor.posterior;

    report(0);
    List<Optimum> optima =
        posterior.isDense()
            ? IteratedLocalSearch.run(executor, allowance, chains, seed.child("search"))
            : List.of();
    components = optima.isEmpty() ? posterior.usualComponents() : optima.get(0).components();
    // Larger panels need longer paths, and mean-field ones longer than collapsed ones.
    int sweeps = posterior.suitsMeanField() ? 100 : Math.max(8, Math.min(posterior.series / 8, 48));
    quick = affordable(new BasinFitter(16, 3, sweeps), QUICK_WORK_SHARE / LEAST_AFFORDABLE_QUICK);
    careful =
        affordable(
            new BasinFitter(64, 8, 2 * sweeps), CAREFUL_WORK_SHARE / LEAST_AFFORDABLE_CAREFUL);
    report(1);
    annealing = new AnnealingSearch(executor, allowance, quick, chains, seed.child("annealing"));
    search = optima.isEmpty() ? annealing.run() : fitAll(optima, chains, seed);
    report(2);
    addNew(search.basins(), seed.child("admit"));
    report(3);
  }

  /** A new copy of each chain's start. */
  public List<ChainState> starts() {
    return search.starts().stream().map(ChainState::copy).toList();
  }

  /** False if a search by annealing has ended while it was still finding most of the mass. */
  public boolean isConfirmed() {
    return annealing.isConfirmed();
  }

  public BasinProposal basinProposal() {
    return new BasinProposal(basins);
  }

  /** The jump between the basins known so far, with the path length that their weights suggest. */
  public BasinJump jump() {
    BasinProposal known = basinProposal();
    // A geometric mean, as a path that strays into another basin says nothing of the length needed.
    double least = quick.sweeps() / 2.0;
    double logSweeps = 0;
    for (int basin = 0; basin < basins.size(); basin++) {
      double wanted = known.basins().get(basin).scaledVariance() / BEST_LOG_WEIGHT_VARIANCE;
      logSweeps +=
          Math.exp(known.logChance(basin))
              * Math.log(Math.max(least, Math.min(LONGEST_PATH, wanted)));
    }
    return new BasinJump(known, (int) Math.ceil(Math.exp(logSweeps)));
  }

  /**
   * Proposals from the prior of the labels. If need be they are given the slot counts, of a known
   * basin or of chains: a diffuse posterior has many more of those than it has fits.
   */
  public BasinProposal priorProposal(SlotTally visited) {
    BasinProposal known = basinProposal();
    Basin heaviest = known.basins().get(0);
    GammaLawFit fit = new GammaLawFit(posterior);
    heaviest.members().forEach(member -> fit.add(member, new WorkCounter(executor.execution)));
    Hyperprior gamma = fit.law();
    if (!PriorApproximation.pinsSlots(posterior)) {
      return new BasinProposal(
          List.of(
              heaviest.standingFor(
                  PriorApproximation.whole(posterior, heaviest.member().components, gamma),
                  known.logMass())));
    }
    SlotTally tally = new SlotTally();
    known.basins().forEach(basin -> tally.add(basin.member().sortedSlots(), known.share(basin)));
    tally.addShares(visited);
    List<Basin> given = new ArrayList<>();
    tally.forEachShare(
        (slots, share) ->
            given.add(
                heaviest.standingFor(
                    PriorApproximation.given(posterior, slots, gamma),
                    known.logMass() + Math.log(share))));
    return new BasinProposal(given);
  }

  /** Under free weights, proposals from the heaviest basin's fit that may end in any basin. */
  public BasinProposal symmetricProposal() {
    BasinProposal known = basinProposal();
    Basin heaviest = known.basins().get(0);
    Approximation symmetric =
        new SymmetricApproximation(posterior, (MarginalApproximation) heaviest.approximation());
    return new BasinProposal(List.of(heaviest.standingFor(symmetric, known.logMass())));
  }

  /** Approximates the basins that these chain states are in, and adds and returns the new ones. */
  public List<Basin> learnFrom(List<ChainState> chainStates, Seed seed) {
    List<Basin> found =
        executor.map(
            chainStates.size(),
            (moves, i) -> quick.fit(chainStates.get(i), moves, new Variates(seed.child(i))));
    return addNew(found, seed.child("admit"));
  }

  /**
   * Anneals on for about this much work, unless the panel is too large for that or one basin stands
   * alone.
   */
  public void searchOn(double work, Seed seed) {
    if (posterior.series <= PriorApproximation.MOST_SERIES || !posterior.isDense()) {
      double floor = BasinOverlap.heaviest(basins) - CONTENDING_NATS;
      addNew(
          annealing.runOn(search.basins(), work).stream()
              .filter(basin -> optimisticLogMass(basin) > floor)
              .toList(),
          seed);
    }
  }

  /** Replaces a basin's mass with a better estimate. */
  public void reweigh(Basin basin, double logMass) {
    basins =
        basins.stream()
            .map(
                known ->
                    known.approximation().equals(basin.approximation())
                        ? known.scaled(Math.exp(logMass - known.logMass()))
                        : known)
            .toList();
  }

  /**
   * Fits the basins of the optima, but only the first few if those all lead to one contending
   * basin.
   */
  private SearchResult fitAll(List<Optimum> optima, int chains, Seed seed) {
    int count =
        Math.min(
            optima.size(),
            allowance.affords(
                QUICK_WORK_SHARE,
                quick.cost(posterior, components),
                chains,
                Math.min(MOST_QUICK, BasinFitter.mostBasins(posterior))));
    List<Basin> found = new ArrayList<>();
    MeteredExecutor.Task<Basin> visit =
        (moves, i) -> {
          int index = found.size() + i;
          Variates random = new Variates(seed.child(index));
          ChainState start = new MeanFieldEm(moves.withSlots()).draw(optima.get(index), random);
          return quick.burnInAndFit(start.under(posterior), moves, random);
        };
    found.addAll(executor.map(Math.min(count, FIRST_OPTIMA), visit));
    List<Basin> distinct = overlap(seed.child("wave")).distinctFrom(List.of(), found);
    double floor = BasinOverlap.heaviest(distinct) - CONTENDING_NATS;
    if (distinct.stream().filter(basin -> optimisticLogMass(basin) > floor).count() > 1) {
      found.addAll(executor.map(count - found.size(), visit));
    }
    return new SearchResult(found.stream().limit(chains).map(Basin::member).toList(), found);
  }

  /** How heavy a quickly fitted basin might be: noisy paths mostly fall short of the mass. */
  private double optimisticLogMass(Basin basin) {
    return basin.logMass() + Math.min(basin.scaledVariance() / quick.sweeps(), Optima.WINDOW_NATS);
  }

  private BasinFitter affordable(BasinFitter fitter, double share) {
    return fitter.within(share * allowance.usual(), posterior, components);
  }

  /** Adds the basins that are new, and returns them. */
  private List<Basin> addNew(List<Basin> found, Seed seed) {
    BasinOverlap overlap = overlap(seed);
    List<Basin> rough = overlap.distinctFrom(basins, found);
    List<Basin> all = new ArrayList<>(basins);
    all.addAll(overlap.distinctFrom(all, refit(rough, seed)));
    all.addAll(overlap.distinctFrom(all, rough));
    // A shallow basin's paths often end in its neighbours, whose mass is not its own.
    for (int index = basins.size(); index < all.size(); index++) {
      Basin basin = all.get(index);
      all.set(
          index,
          basin.scaled(Math.max(overlap.meanShare(basin, all, basin.pathEnds()), BORDER_SHARE)));
    }
    List<Basin> added = all.subList(basins.size(), all.size());
    basins =
        new BasinProposal(all).basins().stream().limit(BasinFitter.mostBasins(posterior)).toList();
    return added;
  }

  /** Careful approximations of the new basins that could hold a good share of the mass. */
  private List<Basin> refit(List<Basin> rough, Seed seed) {
    List<Basin> all = Stream.concat(basins.stream(), rough.stream()).toList();
    double floor = BasinOverlap.heaviest(all) - CONTENDING_NATS;
    // An easy search was short, and then the fits should not take much longer.
    double work = Math.min(CAREFUL_WORK_SHARE * allowance.usual(), executor.spent() / 2);
    int most =
        (int) Math.max(1, Math.min(MOST_CAREFUL, work / careful.cost(posterior, components)));
    List<Basin> contenders =
        rough.stream().filter(b -> optimisticLogMass(b) > floor).limit(most).toList();
    return executor.map(
        contenders.size(),
        (moves, i) -> {
          Basin basin = contenders.get(i);
          BasinOverlap overlap = overlap(seed.child("region").child(i));
          Predicate<ChainState> region =
              chainState -> overlap.meanShare(basin, all, List.of(chainState)) > BORDER_SHARE;
          return careful.fitWithin(region, basin.member(), moves, new Variates(seed.child(i)));
        });
  }

  private BasinOverlap overlap(Seed seed) {
    return new BasinOverlap(executor.execution, new Variates(seed));
  }

  private void report(int stepsDone) {
    executor.execution.progress("searching for basins", stepsDone, 3);
  }
}
