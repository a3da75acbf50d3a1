/**
 * Runs a panel under the options of the model that its checks of fit point to, and picks among
 * them.
 *
 * <p>Start at {@link io.panelmix.compare.Comparison}.
 */
@NullMarked
package io.panelmix.compare;

import org.jspecify.annotations.NullMarked;
