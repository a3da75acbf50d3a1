package io.panelmix.logconcave;

import org.apache.commons.rng.UniformRandomProvider;

/** A way to draw the leading coordinates of one Gibbs sweep. */
interface GibbsKernel {

  /** Moves the leading coordinates of {@code state} in place, and returns the move's density. */
  KernelDensity move(double[] state, UniformRandomProvider random, CouplerListener listener);

  /** The log of the mean number of sweeps proposed for each move. */
  double logProposalsPerMove();
}
