/** Independent draws from exactly the posterior. The proofs are in {@code docs/exact.md}. */
@NullMarked
package io.panelmix.sampler.exact;

import org.jspecify.annotations.NullMarked;
