package io.panelmix.sampler.coupled;

import org.apache.commons.math3.special.Gamma;

/** γ on the bridge, given the matrices. It keeps the log gamma functions of the current value. */
final class TemperedGamma {
  private static final double STEP_IN_SPREADS = 5;

  private final Target target;
  private final Hyperprior prior;
  private final double[] logGammas;
  private final double[] cellTerms;
  private final double[] rowTerms;

  TemperedGamma(Target target) {
    this.target = target;
    prior = target.hyperprior;
    logGammas = new double[target.cells];
    cellTerms = new double[target.cells];
    rowTerms = new double[target.states];
  }

  void reset(double[] gamma) {
    for (int cell = 0; cell < target.cells; cell++) {
      logGammas[cell] = Math.log(gamma[cell]);
      cellTerms[cell] = Gamma.logGamma(gamma[cell]);
    }
    for (int row = 0; row < target.states; row++) {
      rowTerms[row] = Gamma.logGamma(target.rowSum(gamma, row));
    }
  }

  /** The terms of log posterior − log q that hold γ and neither the matrices nor the labels. */
  double logRatio(Fit fit, double[] gamma) {
    double logBeta = 0;
    double log = 0;
    for (int cell = 0; cell < target.cells; cell++) {
      logBeta += cellTerms[cell];
      if (prior.varies()) {
        log += prior.logKernel(cell, logGammas[cell], gamma[cell]);
        log -= fit.gammaLaw.logKernel(cell, logGammas[cell]);
      }
    }
    for (double term : rowTerms) {
      logBeta -= term;
    }
    return log - fit.components() * logBeta + fit.gammaLaw.logNormaliser();
  }

  /** A Metropolis step for each cell. A coin picks the direction, so the scan is reversible. */
  void update(Fit fit, double beta, double[][] logMatrices, double[] gamma, Dice dice) {
    if (!prior.varies()) {
      return;
    }
    boolean upward = dice.below(2) == 0;
    for (int turn = 0; turn < target.cells; turn++) {
      int cell = upward ? turn : target.cells - 1 - turn;
      double logProduct = 0;
      for (int c = 0; c < fit.components(); c++) {
        logProduct += logMatrices[c][cell];
      }
      step(fit, beta, logProduct, gamma, cell, dice);
    }
  }

  private void step(Fit fit, double beta, double logProduct, double[] gamma, int cell, Dice dice) {
    GammaLaw law = fit.gammaLaw;
    double logNew = logGammas[cell] + STEP_IN_SPREADS * law.spread(cell) * (dice.uniform() - 0.5);
    double candidate = Math.exp(logNew);
    if (!prior.allows(candidate)) {
      return;
    }
    int row = cell / target.states;
    double old = gamma[cell];
    gamma[cell] = candidate;
    double cellTerm = Gamma.logGamma(candidate);
    double rowTerm = Gamma.logGamma(target.rowSum(gamma, row));
    double inPosterior =
        prior.logKernel(cell, logNew, candidate)
            - prior.logKernel(cell, logGammas[cell], old)
            + (candidate - old) * logProduct
            + fit.components() * (rowTerm - rowTerms[row] - cellTerm + cellTerms[cell]);
    double inFit = law.logKernel(cell, logNew) - law.logKernel(cell, logGammas[cell]);
    if (dice.accepts(beta * inPosterior + (1 - beta) * inFit)) {
      logGammas[cell] = logNew;
      cellTerms[cell] = cellTerm;
      rowTerms[row] = rowTerm;
    } else {
      gamma[cell] = old;
    }
  }
}
