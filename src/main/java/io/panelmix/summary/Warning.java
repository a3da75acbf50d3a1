package io.panelmix.summary;

import io.panelmix.Api;
import java.util.List;

/**
 * Something to know before acting on a summary.
 *
 * @param message plain sentences, without text from the user
 * @param clusters the ids of the clusters that it is about; empty if it is about the whole result
 */
@Api
public record Warning(Kind kind, String message, List<Integer> clusters) {
  public Warning {
    clusters = List.copyOf(clusters);
  }

  /** What a warning is about. */
  public enum Kind {
    /** The chains did not both meet and pass their checks. */
    UNCONVERGED,
    /** The posterior presses against M. */
    CAP_BINDS,
    /** Weights in steps of 1/M do not fit the sizes of the clusters. */
    COARSE_WEIGHTS,
    /** The Monte Carlo errors are large. */
    FEW_DRAWS,
    /** Another mode holds a good part of the posterior. */
    SEVERAL_MODES,
    /** The point estimate's number of clusters is improbable. */
    UNLIKELY_CLUSTER_COUNT,
    /** Many series have a low confidence. */
    UNCERTAIN_ASSIGNMENTS,
    /** Some series have no transition. */
    EMPTY_SERIES,
    /** Some rows of a transition matrix rest on the prior alone. */
    PRIOR_ONLY_ROWS,
    /** The members of a cluster stay in a state and never leave it. */
    STATE_NEVER_LEFT,
    /** The clusters differ in their first states, which the model ignores. */
    FIRST_STATE_MATTERS,
    /** The transitions depend on more past values than the model's order. */
    ORDER_MATTERS,
    /** The transitions change over time, beyond any periods of the model. */
    TIME_MATTERS,
    /** A kind that only a newer version, or a newer format, knows. */
    OTHER
  }
}
