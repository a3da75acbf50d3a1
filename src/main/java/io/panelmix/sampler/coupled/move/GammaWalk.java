package io.panelmix.sampler.coupled.move;

import io.panelmix.math.RowLayout;
import io.panelmix.model.prior.CellPrior;
import io.panelmix.model.prior.Hyperprior;
import io.panelmix.sampler.WorkCounter;
import io.panelmix.sampler.coupled.posterior.OperationCosts;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;

/** Metropolis–Hastings updates of γ given the partition, with the matrices integrated out. */
final class GammaWalk {
  private static final String SCALE_STAGE = "gamma_scale";
  private static final double STEP_IN_SPREADS = 6; // Of a uniform step, for about 45% accepted.

  /** Larger values of γ move together, which independent draws do not follow. */
  private static final double LEAST_SCALED = 2;

  private final RowLayout layout;
  private final Hyperprior prior;
  private final OperationCosts costs;
  private final PosteriorPredictive predictive;
  private final WorkCounter counter;
  private final WorkCounter.Stage cellSteps;
  private final double[] proposed;

  GammaWalk(Posterior posterior, PosteriorPredictive predictive, WorkCounter counter) {
    layout = posterior.layout;
    prior = posterior.hyperprior;
    costs = posterior.costs;
    this.predictive = predictive;
    this.counter = counter;
    cellSteps = counter.stage("gamma_cell");
    proposed = new double[posterior.cells];
  }

  /** Offers a random step to every log γ, and a common factor to every row. */
  void update(double[] gamma, Variates random) {
    for (int row = 0; row < layout.rowCount() && !prior.isFixed(); row++) {
      int componentsInRow = predictive.componentsIn(predictive.rowTerm(row));
      for (int cell = layout.firstCell(row); cell < layout.endCell(row); cell++) {
        double step = STEP_IN_SPREADS * spread(cell, componentsInRow) * (random.uniform() - 0.5);
        double candidate = gamma[cell] * Math.exp(step);
        CellPrior own = prior.cell(cell);
        offer(
            gamma,
            cell,
            candidate,
            own.shape() * step - own.rate() * (candidate - gamma[cell]),
            1,
            random);
      }
      scaleRow(gamma, row, prior, 1, random);
      predictive.useGamma(gamma, row);
    }
  }

  /**
   * Offers each cell of a row an independent draw from q, and returns the gain in log π − log q.
   */
  double renew(
      double[] gamma, int row, Hyperprior q, double beta, boolean rising, Variates random) {
    boolean scales = q.cell(layout.firstCell(row)).typical() > LEAST_SCALED;
    double gain = scales && !rising ? scaleRow(gamma, row, q, beta, random) : 0;
    for (int turn = 0; turn < layout.width(row); turn++) {
      int cell = rising ? layout.firstCell(row) + turn : layout.endCell(row) - 1 - turn;
      CellPrior own = prior.cell(cell);
      CellPrior law = q.cell(cell);
      double candidate = random.gamma(law.shape()) / law.rate();
      double logRatio =
          (own.shape() - law.shape()) * Math.log(candidate / gamma[cell])
              - (own.rate() - law.rate()) * (candidate - gamma[cell]);
      gain += offer(gamma, cell, candidate, logRatio, beta, random);
    }
    gain += scales && rising ? scaleRow(gamma, row, q, beta, random) : 0;
    predictive.useGamma(gamma, row);
    return gain;
  }

  /** Returns the log ratio with the likelihood's if the candidate is accepted, and otherwise 0. */
  private double offer(
      double[] gamma, int cell, double candidate, double logRatio, double beta, Variates random) {
    counter.charge(costs.gammaCell(predictive.components()));
    if (prior.cell(cell).allows(candidate)) {
      double old = gamma[cell];
      int row = layout.rowOf(cell);
      double oldSum = layout.sum(gamma, row);
      gamma[cell] = candidate;
      double gain =
          logRatio
              + predictive.logRisingsGain(cell, old, candidate)
              - predictive.logRisingsGain(predictive.rowTerm(row), oldSum, layout.sum(gamma, row));
      if (cellSteps.count(random.accepts(beta * gain))) {
        return gain;
      }
      gamma[cell] = old;
    }
    return 0;
  }

  /**
   * Under a vague prior the data fix the ratios within a row much better than its sum. Returns the
   * gain in log π − log q.
   */
  private double scaleRow(double[] gamma, int row, Hyperprior q, double beta, Variates random) {
    int first = layout.firstCell(row);
    int width = layout.width(row);
    double step =
        STEP_IN_SPREADS
            * spread(first, predictive.componentsIn(predictive.rowTerm(row)))
            / Math.sqrt(width)
            * (random.uniform() - 0.5);
    double factor = Math.exp(step);
    counter.charge(width * costs.gammaCell(predictive.components()) / 2);
    double inReference = 0;
    double inPosterior = 0;
    for (int cell = first; cell < first + width; cell++) {
      proposed[cell] = gamma[cell] * factor;
      if (!prior.cell(cell).allows(proposed[cell])) {
        counter.stage(SCALE_STAGE).count(false);
        return 0;
      }
      inReference += q.cell(cell).logDensityOfLog(step, proposed[cell] - gamma[cell]);
      inPosterior +=
          prior.cell(cell).logDensityOfLog(step, proposed[cell] - gamma[cell])
              + predictive.logRisingsGain(cell, gamma[cell], proposed[cell]);
    }
    double gain =
        inPosterior
            - predictive.logRisingsGain(
                predictive.rowTerm(row), layout.sum(gamma, row), layout.sum(proposed, row))
            - inReference;
    if (!counter.stage(SCALE_STAGE).count(random.accepts(inReference + beta * gain))) {
      return 0;
    }
    System.arraycopy(proposed, first, gamma, first, width);

    return gain;
  }

  /** A step's width may depend on the partition, which the walk leaves alone, but not on γ. */
  private double spread(int cell, int componentsInRow) {
    return prior
        .cell(cell)
        .spreadOfLog(Math.min(prior.cell(cell).typical(), 1), 0.5, componentsInRow);
  }
}
