package io.panelmix.sampler.coupled;

import io.panelmix.math.Seed;
import io.panelmix.sampler.coupled.jump.BasinJump;
import io.panelmix.sampler.coupled.jump.BasinProposal;
import io.panelmix.sampler.coupled.task.MeteredExecutor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Finds a path length at which one kind of jump makes chains meet, or shows that none would.
 *
 * <p>Backward log weights exceed forward ones by a <em>gap</em> that equals their variance, and
 * falls in inverse proportion to the length. Jumps are accepted often enough at a gap of about 3.
 */
final class JumpTuner {
  // The chains are weighed this often in a try, and each time get a pair of offers for each of
  // them.
  private static final int ROUNDS_PER_TRY = 2;
  private static final int OFFERS_AT_ONCE = 2;
  private static final double WANTED_GAP = 3;
  private static final double MOST_GROWTH = 4;
  private static final double PATHS_TO_MEET = 16; // At the wanted gap.

  // A gap this wide has stalled if paths four times as long left this share of it.
  private static final double WIDE_GAP = 8;
  private static final double STALLED_SHARE = 0.7;

  private final MeteredExecutor executor;
  private final Supplier<BasinProposal> proposal;
  private final NavigableMap<Integer, Double> gapByLength = new TreeMap<>();

  // The log weights of the last try.
  private final List<Double> forward = new ArrayList<>();
  private final List<Double> backward = new ArrayList<>();

  private BasinJump jump;
  private double spent;
  private boolean hopeless;
  private double gap;

  JumpTuner(MeteredExecutor executor, Supplier<BasinProposal> proposal, int sweeps) {
    this.executor = executor;
    this.proposal = proposal;
    jump = new BasinJump(proposal.get(), sweeps);
  }

  /** The jump of the last try, or of the next if that one failed. */
  BasinJump jump() {
    return jump;
  }

  /** The work of its tries, with the next one. */
  double workAfterNextTry() {
    return spent + PATHS_TO_MEET * jump.pathCost();
  }

  /** Whether the last try's weights, if any, were those of a jump that is accepted now and then. */
  boolean succeeds() {
    return gap <= WIDE_GAP;
  }

  /** Whether the last try's weights showed no length within the work left to be enough. */
  boolean isHopeless() {
    return hopeless;
  }

  /** Offers the chains a few shared jumps, and sets the next length by their weights. */
  void tryToMeet(Coupling coupling, double workLimit, Seed seed) {
    double before = executor.spent();
    int affordable =
        (int)
            Math.max(
                1,
                Math.min(
                    jump.sweeps(),
                    (workLimit - before) / PATHS_TO_MEET / (jump.pathCost() / jump.sweeps())));
    jump = new BasinJump(proposal.get(), affordable);
    forward.clear();
    backward.clear();
    for (int round = 0;
        round < ROUNDS_PER_TRY && (round == 0 || goesOn(coupling, workLimit));
        round++) {
      note(coupling.weigh(jump, seed.child(round).child("backward")), backward);
      for (int pair = 0, pairs = coupling.distinct();
          pair < pairs && (forward.isEmpty() || goesOn(coupling, workLimit));
          pair++) {
        note(coupling.offer(jump, OFFERS_AT_ONCE, seed.child(round).child(pair)), forward);
      }
    }
    spent += executor.spent() - before;
    gap = gap();
    if (!coupling.hasMet()) {
      tune(workLimit - executor.spent());
    }
  }

  private boolean goesOn(Coupling coupling, double workLimit) {
    double soFar = gap();
    return !coupling.hasMet()
        && executor.spent() < workLimit
        && !(Double.isFinite(soFar) && soFar > WIDE_GAP);
  }

  private static void note(double[] logWeights, List<Double> among) {
    Arrays.stream(logWeights).forEach(among::add);
  }

  private void tune(double workLeft) {
    Map.Entry<Integer, Double> shorter = gapByLength.floorEntry(jump.sweeps() / 4);
    boolean stalled = gap > WIDE_GAP && shorter != null && gap > STALLED_SHARE * shorter.getValue();
    hopeless =
        stalled || !(PATHS_TO_MEET * jump.pathCost() * Math.max(1, gap / WANTED_GAP) < workLeft);
    if (Double.isFinite(gap)) {
      gapByLength.put(jump.sweeps(), gap);
      double growth =
          hopeless || gap < 1.5 * WANTED_GAP ? 1 : Math.min(MOST_GROWTH, gap / WANTED_GAP);
      jump = new BasinJump(jump.basinProposal(), (int) (growth * jump.sweeps()));
    }
  }

  /** Between medians, since chains in unknown basins and stray paths say nothing of the length. */
  private double gap() {
    List<Double> ahead = forward.stream().filter(Double::isFinite).sorted().toList();
    List<Double> back = backward.stream().filter(Double::isFinite).sorted().toList();
    return ahead.isEmpty() || back.isEmpty()
        ? Double.POSITIVE_INFINITY
        : back.get((back.size() - 1) / 2) - ahead.get(ahead.size() / 2);
  }
}
