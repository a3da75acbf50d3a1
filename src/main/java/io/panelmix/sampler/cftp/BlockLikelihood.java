package io.panelmix.sampler.cftp;

/** {@code log f(B | γ)} for one γ: the transitions of a set of series, with Φ integrated out. */
@FunctionalInterface
interface BlockLikelihood {
  double log(int members);

  /** The log probability of the newcomers' transitions, given those of a cluster. */
  default double logPredictive(int newcomers, int cluster) {
    return log(cluster | newcomers) - log(cluster);
  }
}
