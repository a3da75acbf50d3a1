package io.panelmix.sampler.coupled;

import io.panelmix.model.LogMath;
import io.panelmix.model.Seed;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Turns a starting point into a weighed basin.
 *
 * <p>Sparse cells give EM many shallow optima in one basin, and its score ranks them badly. So a
 * chain is first let loose, and the fit is made from the chain's average counts.
 *
 * @param steps the local steps spent settling, and again averaging
 * @param sweeps the length of the bridges that weigh the fit
 */
record Scout(int steps, int sweeps) {
  static final int BRIDGES = 4;

  /** A basin, and the ends of the bridges that weighed it. */
  record Report(Basin basin, List<State> landings) {}

  Report visit(Optimum optimum, Workshop shop, Seed seed) {
    State state = new State(shop.target);
    shop.fit(optimum).draw(state, shop.sweeper, new Dice(seed.child("start")));
    for (int step = 0; step < steps; step++) {
      shop.local.step(state, seed.child(step));
    }
    return chart(state, shop, seed);
  }

  /** Fits and weighs the basin that a settled state is in. */
  Report chart(State member, Workshop shop, Seed seed) {
    Fit fit = shop.fit(average(member.copy(), shop, seed.child("average")));
    Dice dice = new Dice(seed.child("bridges"));
    List<State> landings = new ArrayList<>();
    double[] logWeights = new double[BRIDGES];
    for (int bridge = 0; bridge < BRIDGES; bridge++) {
      landings.add(new State(shop.target));
      logWeights[bridge] = shop.bridge.forward(fit, sweeps, landings.get(bridge), dice);
    }
    double logMass = LogMath.logSum(logWeights) - Math.log(BRIDGES);
    return new Report(
        new Basin(fit, member, logMass, sweeps * StatUtils.variance(logWeights)), landings);
  }

  private Optimum average(State state, Workshop shop, Seed seed) {
    double[][] expected = new double[state.components][shop.target.cells + 1];
    double[] gamma = new double[shop.target.cells];
    for (int step = 0; step < steps; step++) {
      shop.local.steadyStep(state, seed.child(step));
      for (int c = 0; c < expected.length; c++) {
        for (int f = 0; f < expected[c].length; f++) {
          expected[c][f] += (double) state.counts[c][f] / steps;
        }
      }
      for (int cell = 0; cell < gamma.length; cell++) {
        gamma[cell] += (state.gamma[cell] - gamma[cell]) / (step + 1);
      }
    }
    return Optimum.start(shop.meanField.bestSlots(expected), expected, gamma);
  }
}
