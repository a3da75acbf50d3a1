package io.panelmix.sampler.coupled;

import io.panelmix.model.LogMath;
import java.util.Arrays;

/**
 * Splits a component, merges two, or divides two afresh, with the matrices integrated out.
 *
 * <p>Series are dealt to the two sides in random order, each with probability proportional to the
 * side's share of the slots times the series' probability there, as in Dahl's sequentially
 * allocated sampler. A division's posterior over its proposal probability is then W, the product of
 * the normalising sums.
 */
final class SplitMerge {
  private final Target target;
  private final Meter meter;
  private final Predictor predictor;
  private final int[] members;
  private final byte[] sides;
  private final int[][] counts;
  private final int[][] rowSums;
  private final int[] union;
  private int memberCount;

  SplitMerge(Target target, Meter meter) {
    this.target = target;
    this.meter = meter;
    predictor = new Predictor(target);
    members = new int[target.series];
    sides = new byte[target.series];
    counts = new int[2][target.cells + 1];
    rowSums = new int[2][target.states];
    union = new int[target.cells + 1];
  }

  /** Picks two slots; splits their component if they share one, and else merges theirs. */
  void splitOrMerge(State state, Dice dice) {
    if (target.slots == 1) {
      return;
    }
    int first = dice.below(target.slots);
    int a = owner(state, first);
    int b = owner(state, dice.other(first, target.slots));
    meter.tally(
        a == b ? Move.SPLIT : Move.MERGE,
        a == b ? split(state, a, dice) : merge(state, a, b, dice));
  }

  /** Picks two components and divides their slots and series again. */
  void resplit(State state, Dice dice) {
    if (state.components == 1) {
      return;
    }
    int a = dice.below(state.components);
    int b = dice.other(a, state.components);
    int total = state.slots[a] + state.slots[b];
    int share = 1 + dice.below(total - 1);
    gather(state, a, b, dice);
    double before = replay(state, a, b) - logUrn(state.slots[a], state.slots[b]);
    double after = deal(share, total - share, dice) - logUrn(share, total - share);
    if (meter.tally(Move.RESPLIT, dice.accepts(after - before))) {
      adopt(state, a, b, share, total - share);
    }
  }

  /**
   * A uniform share is what the urn gives when it divides the other slots between the two that were
   * picked, so the prior and proposal of the slots cancel but for α.
   */
  private boolean split(State state, int a, Dice dice) {
    int total = state.slots[a];
    int share = 1 + dice.below(total - 1);
    gather(state, a, a, dice);
    double logSplit = target.logAlpha + deal(share, total - share, dice);
    if (!dice.accepts(logSplit - target.logBlock(state.counts[a], state.gamma))) {
      return false;
    }
    adopt(state, a, state.addEmpty(0), share, total - share);
    return true;
  }

  private boolean merge(State state, int a, int b, Dice dice) {
    Arrays.setAll(union, f -> state.counts[a][f] + state.counts[b][f]);
    double limit = target.logBlock(union, state.gamma) - target.logAlpha + dice.exponential();
    meter.charge(target.costs.matrices(3));
    // W is at least the division's posterior, which settles most merges without a pass.
    if (logSide(state, a, b) + logSide(state, b, a) >= limit) {
      return false;
    }
    gather(state, a, b, dice);
    if (replay(state, a, b) >= limit) {
      return false;
    }
    for (int m = 0; m < memberCount; m++) {
      state.labels[members[m]] = (byte) a;
    }
    System.arraycopy(union, 0, state.counts[a], 0, union.length);
    Arrays.fill(state.counts[b], 0);
    state.slots[a] += state.slots[b];
    state.removeEmpty(b);
    return true;
  }

  private double logSide(State state, int side, int other) {
    double logShare =
        target.logSlots(state.slots[side])
            - target.logSlots(state.slots[side] + state.slots[other]);
    return target.logBlock(state.counts[side], state.gamma) + state.size(side) * logShare;
  }

  private double logUrn(int slotsA, int slotsB) {
    return target.logSlots(slotsA) + target.logSlots(slotsB);
  }

  private void gather(State state, int a, int b, Dice dice) {
    memberCount = 0;
    for (int lane = 0; lane < target.series; lane++) {
      if (state.labels[lane] == a || state.labels[lane] == b) {
        members[memberCount++] = lane;
      }
    }
    dice.shuffle(members, memberCount);
    predictor.useGamma(state.gamma);
    meter.charge(2.0 * target.series);
  }

  /** Deals the members at random, and returns log W. */
  private double deal(int slotsA, int slotsB, Dice dice) {
    return pass(slotsA, slotsB, (m, logChanceA) -> dice.accepts(logChanceA) ? 0 : 1);
  }

  /** Deals the members as the state has them, and returns log W. */
  private double replay(State state, int a, int b) {
    return pass(
        state.slots[a], state.slots[b], (m, unused) -> state.labels[members[m]] == a ? 0 : 1);
  }

  private double pass(int slotsA, int slotsB, Dealer dealer) {
    for (int side = 0; side < 2; side++) {
      Arrays.fill(counts[side], 0);
      Arrays.fill(rowSums[side], 0);
    }
    double logWeight = -memberCount * target.logSlots(slotsA + slotsB);
    for (int m = 0; m < memberCount; m++) {
      predictor.select(members[m]);
      double logA = target.logSlots(slotsA) + predictor.logProbability(counts[0], rowSums[0]);
      double logB = target.logSlots(slotsB) + predictor.logProbability(counts[1], rowSums[1]);
      double logEither = LogMath.logAdd(logA, logB);
      int side = dealer.side(m, logA - logEither);
      predictor.add(1, counts[side], rowSums[side]);
      sides[m] = (byte) side;
      logWeight += logEither;
      meter.charge(3.5 * target.costs.prediction());
    }
    return logWeight;
  }

  private void adopt(State state, int a, int b, int slotsA, int slotsB) {
    for (int m = 0; m < memberCount; m++) {
      state.labels[members[m]] = (byte) (sides[m] == 0 ? a : b);
    }
    System.arraycopy(counts[0], 0, state.counts[a], 0, counts[0].length);
    System.arraycopy(counts[1], 0, state.counts[b], 0, counts[1].length);
    state.slots[a] = slotsA;
    state.slots[b] = slotsB;
  }

  private static int owner(State state, int slot) {
    int component = 0;
    for (int rest = slot; rest >= state.slots[component]; component++) {
      rest -= state.slots[component];
    }
    return component;
  }

  private interface Dealer {
    int side(int member, double logChanceOfFirstSide);
  }
}
