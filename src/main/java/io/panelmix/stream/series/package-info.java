/** An entity's timed events, and the rule that makes steps of them. Start at {@code StepRule}. */
@NullMarked
package io.panelmix.stream.series;

import org.jspecify.annotations.NullMarked;
