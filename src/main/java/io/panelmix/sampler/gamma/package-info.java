/**
 * Proved bounds on the density of one row of γ, which can be drawn from and whose mass is a finite
 * sum. Start with {@link io.panelmix.sampler.gamma.RowEnvelope}. The proofs are in
 * docs/internals/exact-hierarchical.md.
 */
@NullMarked
package io.panelmix.sampler.gamma;

import org.jspecify.annotations.NullMarked;
