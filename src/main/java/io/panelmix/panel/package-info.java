/** Categorical series and their transition counts. */
@NullMarked
package io.panelmix.panel;

import org.jspecify.annotations.NullMarked;
