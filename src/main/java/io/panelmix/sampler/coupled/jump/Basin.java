package io.panelmix.sampler.coupled.jump;

import io.panelmix.sampler.coupled.posterior.ChainState;
import java.util.List;

/**
 * A region of the posterior that local moves seldom leave. Nobody may change its chain states.
 *
 * @param members where a chain has been in it, the last of them first
 * @param pathEnds the ends of the paths that weighed it
 * @param logMass an estimate of its unnormalised posterior mass
 * @param scaledVariance the variance of a path's log weight times the path's sweeps, which is about
 *     the same for any number of sweeps
 * @param meanLogWeight of those paths; among approximations of one basin it is highest for the best
 */
public record Basin(
    Approximation approximation,
    List<ChainState> members,
    List<ChainState> pathEnds,
    double logMass,
    double scaledVariance,
    double meanLogWeight) {
  public ChainState member() {
    return members.get(0);
  }

  /** An approximation that no path has weighed, with this basin's members and a guessed mass. */
  public Basin standingFor(Approximation other, double guessedLogMass) {
    return new Basin(other, members, List.of(), guessedLogMass, 0, guessedLogMass);
  }

  /** This basin with only a share of its mass. */
  public Basin scaled(double share) {
    return new Basin(
        approximation, members, pathEnds, logMass + Math.log(share), scaledVariance, meanLogWeight);
  }
}
