/** The latest models, and the assignments that they give. Start at {@code Assigner}. */
@NullMarked
package io.panelmix.stream.score;

import org.jspecify.annotations.NullMarked;
