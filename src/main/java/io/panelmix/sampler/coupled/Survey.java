package io.panelmix.sampler.coupled;

import io.panelmix.model.LogMath;
import io.panelmix.model.Seed;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds and weighs the basins, and tunes the jump between them. */
final class Survey {
  // Shares of the usual work.
  private static final double SEARCH_SHARE = 0.16;
  private static final double SCOUT_SHARE = 0.2;
  private static final double WEIGHING_SHARE = 0.06;
  private static final double BRIDGE_SHARE = 0.0025;

  private static final int MOST_SCOUTS = 48;

  /** Accepted jumps per sweep peak near this variance of a bridge's log weight. */
  private static final double BEST_VARIANCE = 1.5;

  /** Basins within this many nats of the best are weighed a second time. */
  private static final double CONTENDING = 7;

  private final Workforce workforce;
  private final Target target;
  private final Allowance allowance;
  private final Scout scout;
  private final List<State> starts;
  private List<Basin> basins = List.of();

  /** Runs one search for each chain. A chain's start owes nothing to the other searches. */
  Survey(Workforce workforce, Allowance allowance, int chains, Seed seed) {
    this.workforce = workforce;
    this.allowance = allowance;
    target = workforce.target;
    workforce.execution.progress("searching for basins", 0, 2);
    double each = SEARCH_SHARE * allowance.usual() / chains;
    List<Optima> searches =
        workforce.map(chains, (shop, i) -> BasinSearch.run(shop, each, new Dice(seed.child(i))));
    workforce.execution.progress("searching for basins", 1, 2);
    List<Optimum> candidates = candidates(searches);
    int components = candidates.get(0).components();
    scout = sizeScout(components);
    int scouts = allowance.affords(SCOUT_SHARE, cost(scout, components), chains, MOST_SCOUTS);
    List<Scout.Report> reports =
        workforce.map(
            Math.min(scouts, candidates.size()),
            (shop, i) -> scout.visit(candidates.get(i), shop, seed.child("scout").child(i)));
    starts = reports.stream().limit(chains).map(report -> report.basin().member()).toList();
    admit(reports, seed.child("admit"));
    workforce.execution.progress("searching for basins", 2, 2);
  }

  /** A new copy of each chain's start. */
  List<State> starts() {
    return starts.stream().map(State::copy).toList();
  }

  /** The jump between the basins known so far, with bridges stretched by the given factor. */
  Jump jump(int stretch) {
    Basin best = basins.get(0);
    double noise = 0;
    double total = 0;
    for (Basin basin : basins) {
      double mass = Math.exp((basin.logMass() - best.logMass()) / 2);
      noise += mass * basin.noise();
      total += mass;
    }
    int most = allowance.affords(BRIDGE_SHARE, sweepCost(best), 1, Integer.MAX_VALUE);
    double wanted = Math.max(scout.sweeps() / 4.0, noise / total / BEST_VARIANCE);
    return new Jump(new Atlas(target, basins), stretch * (int) Math.min(Math.ceil(wanted), most));
  }

  /**
   * Charts the basins that these states are in, and keeps those that are new.
   *
   * @return the largest log mass of a new basin, or minus infinity if there is none
   */
  double learnFrom(List<State> states, Seed seed) {
    List<Fit> known = basins.stream().map(Basin::fit).toList();
    admit(
        workforce.map(
            states.size(), (shop, i) -> scout.chart(states.get(i).copy(), shop, seed.child(i))),
        seed.child("admit"));
    return basins.stream()
        .filter(basin -> !known.contains(basin.fit()))
        .mapToDouble(Basin::logMass)
        .max()
        .orElse(Double.NEGATIVE_INFINITY);
  }

  /** The best of each search, and then the other distinct optima by falling score. */
  private List<Optimum> candidates(List<Optima> searches) {
    Optima pooled = new Optima(target);
    for (Optima search : searches) {
      search.all().forEach(optimum -> pooled.offer(optimum));
    }
    List<Optimum> candidates = new ArrayList<>(searches.stream().map(Optima::best).toList());
    pooled.all().stream().filter(other -> !candidates.contains(other)).forEach(candidates::add);
    return candidates;
  }

  /** As thorough as is useful for the number of series, unless a dozen would not be affordable. */
  private Scout sizeScout(int components) {
    Scout full = new Scout(24, Math.max(16, Math.min(target.series / 4, 120)));
    double scale = Math.min(1, SCOUT_SHARE * allowance.usual() / (12 * cost(full, components)));
    return new Scout((int) Math.ceil(full.steps() * scale), (int) Math.ceil(full.sweeps() * scale));
  }

  private double cost(Scout sized, int components) {
    return 2 * sized.steps() * LocalMoves.stepCost(target, components)
        + Scout.BRIDGES * sized.sweeps() * target.costs.sweep(components);
  }

  private double sweepCost(Basin basin) {
    return target.costs.sweep(basin.fit().components());
  }

  /** Adds, heaviest first, each basin whose bridges do not land in one that is known already. */
  private void admit(List<Scout.Report> reports, Seed seed) {
    List<Basin> kept = new ArrayList<>(basins);
    int known = kept.size();
    Dice dice = new Dice(seed);
    for (Scout.Report report :
        reports.stream()
            .sorted(Comparator.comparing(Scout.Report::basin, heaviestFirst()))
            .toList()) {
      workforce.execution.checkCancelled();
      kept.add(report.basin());
      Atlas atlas = new Atlas(target, kept);
      int last = kept.size() - 1;
      if (report.landings().stream()
          .anyMatch(end -> atlas.locate(end, dice).orElseThrow().basin != last)) {
        kept.remove(last);
      }
    }
    if (kept.size() > known) {
      basins = kept.stream().sorted(heaviestFirst()).toList();
      reweigh(kept.subList(known, kept.size()), seed);
    }
  }

  /** Weighs the new contenders again, counting only the bridges that end in their own basin. */
  private void reweigh(List<Basin> fresh, Seed seed) {
    Jump jump = jump(1);
    double floor = basins.get(0).logMass() - CONTENDING;
    int[] contenders =
        IntStream.range(0, basins.size())
            .filter(b -> fresh.contains(basins.get(b)) && basins.get(b).logMass() > floor)
            .toArray();
    double cost = contenders.length * jump.sweeps() * sweepCost(basins.get(0));
    int each = allowance.affords(WEIGHING_SHARE, cost, 2, 16);
    List<Double> logWeights =
        workforce.map(
            contenders.length * each,
            (shop, i) ->
                jump.proposeFrom(contenders[i / each], shop, new Dice(seed.child(i))).logWeight());
    List<Basin> updated = new ArrayList<>(basins);
    for (int i = 0; i < contenders.length; i++) {
      List<Double> own = logWeights.subList(i * each, (i + 1) * each);
      updated.set(contenders[i], reweighed(basins.get(contenders[i]), own));
    }
    basins = updated.stream().sorted(heaviestFirst()).toList();
  }

  /** The first estimate counts as one more bridge, which keeps the mass above zero. */
  private static Basin reweighed(Basin basin, List<Double> logWeights) {
    double logTotal = logWeights.stream().reduce(basin.logMass(), LogMath::logAdd);
    double logMass = logTotal - Math.log(logWeights.size() + 1.0);
    return new Basin(basin.fit(), basin.member(), logMass, basin.noise());
  }

  private static Comparator<Basin> heaviestFirst() {
    return Comparator.comparingDouble(basin -> -basin.logMass());
  }
}
