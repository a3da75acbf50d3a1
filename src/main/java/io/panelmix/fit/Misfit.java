package io.panelmix.fit;

import io.panelmix.model.Model;

/**
 * What one check found.
 *
 * @param logBayesFactor for the option against the model as it is, given the draw, net of any
 *     search
 * @param observations the transitions or series that it rests on
 * @param suggested the model with the option
 * @param stayers the share of the series that never move, if that is a reason to model the first
 *     state; else 0
 */
public record Misfit(
    Option option, double logBayesFactor, int observations, Model suggested, double stayers) {
  /**
   * Under the model the Bayes factor has a mean of at most 1, so it reaches this in at most 1 run
   * of 1,000.
   */
  static final double DECISIVE = Math.log(1000);

  private static final double SUGGESTIVE = Math.log(20);

  Misfit(Option option, double logBayesFactor, int observations, Model suggested) {
    this(option, logBayesFactor, observations, suggested, 0);
  }

  /** An option of the model that a check is for. */
  public enum Option {
    FIRST_STATE(0.01),
    ORDER(0.001),
    PERIODS(0.001),
    FREE_WEIGHTS(0.005);

    /**
     * The least gain, in nats for each observation, that is worth a warning. A large panel shows up
     * any flaw.
     */
    private final double leastGain;

    Option(double leastGain) {
      this.leastGain = leastGain;
    }
  }

  /** Whether it deserves a warning. */
  public boolean matters() {
    return stayers > 0 || logBayesFactor >= Math.max(DECISIVE, option.leastGain * observations);
  }

  /** Whether it deserves a trial run. */
  public boolean isPromising() {
    return stayers > 0 || logBayesFactor >= SUGGESTIVE;
  }
}
