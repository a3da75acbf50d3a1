package io.panelmix.sampler.coupled;

import java.util.Optional;

/**
 * The Metropolis–Hastings move between basins.
 *
 * <p>The proposal is the end of a forward bridge from a fit b picked with chance s(b). The current
 * state is annealed backward to the fit that the atlas places it in. Each side weighs W / s(b), or
 * 0 if the atlas would not place the proposal where it came from. This is an independence sampler
 * on whole paths, whose target has the posterior as the law of the path's end. The proposal does
 * not depend on the current state, so chains that share it and accept it become identical.
 *
 * @param sweeps the length of each bridge
 */
record Jump(Atlas atlas, int sweeps) {
  /** A proposed state and its log weight, which is minus infinity if it can never be accepted. */
  record Proposal(State state, double logWeight) {
    boolean isViable() {
      return logWeight > Double.NEGATIVE_INFINITY;
    }
  }

  Proposal propose(Workshop shop, Dice dice) {
    int basin = atlas.pick(dice);
    Proposal proposal = proposeFrom(basin, shop, dice);
    return new Proposal(proposal.state, proposal.logWeight - atlas.logChance(basin));
  }

  /** A proposal from one basin, whose weight is an unbiased estimate of that basin's mass. */
  Proposal proposeFrom(int basin, Workshop shop, Dice dice) {
    State state = new State(shop.target);
    double logWeight = shop.bridge.forward(atlas.fit(basin), sweeps, state, dice);
    boolean stayed = atlas.locate(state, dice).filter(place -> place.isExactly(basin)).isPresent();
    return new Proposal(state, stayed ? logWeight : Double.NEGATIVE_INFINITY);
  }

  /**
   * The log weight of the current state; infinite, so that it stays, if no fit could propose it.
   */
  double weigh(State current, Workshop shop, Dice dice) {
    Optional<Atlas.Place> found = atlas.locate(current, dice);
    if (found.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    Atlas.Place place = found.get();
    State state = current.copy();
    state.rearrange(place.labels);
    return shop.bridge.backward(atlas.fit(place.basin), sweeps, state, dice)
        - atlas.logChance(place.basin);
  }

  /** A whole move for one chain. The weights of both sides are noted for the evidence. */
  boolean move(State state, Workshop shop, Dice dice, PathWeights weights) {
    Proposal proposal = propose(shop, dice);
    weights.addForward(proposal.logWeight);
    boolean accepted = false;
    if (proposal.isViable()) {
      double logCurrent = weigh(state, shop, dice);
      weights.addBackward(logCurrent);
      accepted = dice.accepts(proposal.logWeight - logCurrent);
    }
    if (shop.meter.tally(Move.JUMP, accepted)) {
      state.set(proposal.state);
    }
    return accepted;
  }
}
