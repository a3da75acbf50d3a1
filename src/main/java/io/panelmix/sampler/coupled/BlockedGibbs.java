package io.panelmix.sampler.coupled;

/**
 * Moves that draw all the matrices given the labels, and then all the labels given the matrices.
 */
final class BlockedGibbs {
  private final Target target;
  private final Sweeper sweeper;
  private final Meter meter;
  private final double[][] theta;

  BlockedGibbs(Target target, Sweeper sweeper, Meter meter) {
    this.target = target;
    this.sweeper = sweeper;
    this.meter = meter;
    theta = new double[target.slots][target.cells + 1];
  }

  /** One sweep. */
  void sweep(State state, Dice dice) {
    drawMatrices(state, dice);
    sweeper.drawLabels(theta, state, dice);
  }

  /**
   * A sweep that, between its halves, offers one slot to another component with the labels summed
   * out. Given the labels, a large cluster's size would pin its weight.
   */
  void sweepWithTransfer(State state, Dice dice) {
    drawMatrices(state, dice);
    if (state.components > 1) {
      int from = dice.below(state.components);
      int to = dice.other(from, state.components);
      if (state.slots[from] > 1) {
        double before = logDensity(state, from, to);
        transfer(state, from, to);
        if (!meter.tally(Move.SLOT_TRANSFER, dice.accepts(logDensity(state, from, to) - before))) {
          transfer(state, to, from);
        }
      }
    }
    sweeper.drawLabels(theta, state, dice);
  }

  /** The urn gives a component with m slots the factor α / m. */
  private double logDensity(State state, int a, int b) {
    return sweeper.logLikelihood(theta, state.components)
        - target.logSlots(state.slots[a])
        - target.logSlots(state.slots[b]);
  }

  private void transfer(State state, int from, int to) {
    theta[from][target.cells] = target.logWeight(--state.slots[from]);
    theta[to][target.cells] = target.logWeight(++state.slots[to]);
  }

  private void drawMatrices(State state, Dice dice) {
    for (int c = 0; c < state.components; c++) {
      for (int cell = 0; cell < target.cells; cell++) {
        theta[c][cell] = state.gamma[cell] + state.counts[c][cell];
      }
      for (int row = 0; row < target.cells; row += target.states) {
        dice.logDirichlet(theta[c], row, row + target.states);
      }
      theta[c][target.cells] = target.logWeight(state.slots[c]);
    }
    meter.charge(target.costs.matrices(state.components));
  }
}
