package io.panelmix.sampler.coupled;

/**
 * A region of the posterior that local moves seldom leave.
 *
 * @param member a state in it, which nobody may change
 * @param logMass an estimate of its unnormalised posterior mass
 * @param noise the variance of a bridge's log weight times the bridge's sweeps, which is about the
 *     same for any number of sweeps
 */
record Basin(Fit fit, State member, double logMass, double noise) {}
