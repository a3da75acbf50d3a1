/**
 * Checks whether an option of the model would fit the panel better, given one posterior draw.
 *
 * <p>Start at {@link io.panelmix.fit.FitChecks}.
 */
@NullMarked
package io.panelmix.fit;

import org.jspecify.annotations.NullMarked;
