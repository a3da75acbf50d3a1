package io.panelmix.sampler.coupled;

import io.panelmix.model.Seed;
import java.util.List;
import java.util.stream.Stream;

/** Searches for the basins of the posterior: EM from a random start, then kicks and more EM. */
final class BasinSearch {
  private static final double SHARE_OF_USUAL_WORK = 0.16;
  private static final double SHARE_OF_LIMIT = 0.3;
  private static final int EXTRA_ROUNDS = 6;

  /** Two searches agree if their best optima are within this many nats. */
  private static final double AGREEMENT = 2;

  private static final int LOOSE_STEPS = 12;

  /** The search walks down this many nats, on average, to get past a worse basin. */
  private static final double TEMPERATURE = 3;

  private BasinSearch() {}

  /** The best optimum of each independent search, and then the other distinct ones, best first. */
  static List<Optimum> run(Workforce workforce, Allowance allowance, int count, Seed seed) {
    double each = SHARE_OF_USUAL_WORK * allowance.usual() / count;
    List<Optima> searches =
        workforce.map(count, (shop, i) -> begin(shop, each, new Dice(seed.child(i))));
    double limit = SHARE_OF_LIMIT * allowance.limit() - count * each;
    for (int round = 0;
        round < EXTRA_ROUNDS && workforce.spent() < limit && !isBestConfirmed(searches);
        round++) {
      Seed extra = seed.child("extra").child(round);
      workforce.map(
          count, (shop, i) -> resume(searches.get(i), shop, each, new Dice(extra.child(i))));
    }
    Optima pooled = new Optima(workforce.target);
    for (Optima found : searches) {
      found.all().forEach(optimum -> pooled.offer(optimum, workforce.execution::checkCancelled));
    }
    return Stream.concat(searches.stream().map(Optima::best), pooled.all().stream())
        .distinct()
        .toList();
  }

  /** A height that only one search reached suggests that there are higher ones. */
  private static boolean isBestConfirmed(List<Optima> searches) {
    double best = searches.stream().mapToDouble(found -> found.best().promise).max().orElseThrow();
    return searches.stream().filter(found -> found.best().promise > best - AGREEMENT).count() > 1;
  }

  private static Optima begin(Workshop shop, double allowance, Dice dice) {
    Optimum start = shop.meanField.loosen(new Kicks(shop.target, dice).start(), LOOSE_STEPS);
    Optima found = new Optima(shop.target);
    found.offer(shop.meanField.climb(start, Double.NEGATIVE_INFINITY), shop.meter::checkCancelled);
    return resume(found, shop, allowance, dice);
  }

  /** Adds to what was found until kicks have long stopped paying, or the allowance is spent. */
  private static Optima resume(Optima found, Workshop shop, double allowance, Dice dice) {
    Kicks kicks = new Kicks(shop.target, dice);
    Optimum current = found.best();
    int idle = 0;
    while (idle < patience(found.best()) && shop.meter.work() < allowance) {
      Optimum kicked = kicks.kick(current);
      if (dice.below(4) == 0) {
        kicked = shop.meanField.loosen(kicked, LOOSE_STEPS);
      }
      Optimum reached = shop.meanField.climb(kicked, found.best().promise - Optima.WINDOW);
      idle = reached.promise > found.best().promise + 1 ? 0 : idle + 1;
      found.offer(reached, shop.meter::checkCancelled);
      if (dice.accepts((reached.promise - current.promise) / TEMPERATURE)) {
        current = reached;
      }
    }
    return found;
  }

  /** There are about k² ways to move weight between k components. */
  private static int patience(Optimum best) {
    return 30 + 2 * best.components() * best.components();
  }
}
