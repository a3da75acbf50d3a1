package io.panelmix.sampler.coupled;

/** One search for the basins of the posterior: EM from a random start, then kicks and more EM. */
final class BasinSearch {
  private static final int LOOSE_STEPS = 12;

  /** The search walks down this many nats, on average, to get past a worse basin. */
  private static final double TEMPERATURE = 3;

  private BasinSearch() {}

  /** Searches until kicks have long stopped paying, or the allowance of work is spent. */
  static Optima run(Workshop shop, double allowance, Dice dice) {
    Target target = shop.target;
    Kicks kicks = new Kicks(target, dice);
    MeanField field = shop.meanField;
    double deadline = shop.meter.work() + allowance;
    Optimum current =
        field.climb(field.loosen(kicks.start(), LOOSE_STEPS), Double.NEGATIVE_INFINITY);
    Optima found = new Optima(target);
    found.offer(current);
    int idle = 0;
    while (idle < patience(found.best()) && shop.meter.work() < deadline && target.slots > 1) {
      Optimum kicked = kicks.kick(current);
      if (dice.below(4) == 0) {
        kicked = field.loosen(kicked, LOOSE_STEPS);
      }
      Optimum reached = field.climb(kicked, found.best().promise - Optima.WINDOW);
      idle = reached.promise > found.best().promise + 1 ? 0 : idle + 1;
      found.offer(reached);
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
