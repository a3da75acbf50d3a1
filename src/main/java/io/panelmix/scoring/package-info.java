/**
 * Places series that a run did not see, by the posterior predictive distribution.
 *
 * <p>Start at {@link io.panelmix.scoring.SavedModel} and {@link io.panelmix.scoring.Scorer}. Behind
 * them, {@code Mixture} is the predictive distribution, and {@code Surprise} the Monte Carlo test
 * against it.
 */
@NullMarked
package io.panelmix.scoring;

import org.jspecify.annotations.NullMarked;
