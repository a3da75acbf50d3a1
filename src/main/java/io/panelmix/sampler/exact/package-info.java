/**
 * Independent draws from exactly the posterior. Start with {@link
 * io.panelmix.sampler.exact.ExactEngine}, which picks a route; each sub-package is one. The proofs
 * are in docs/internals/exact.md.
 */
@NullMarked
package io.panelmix.sampler.exact;

import org.jspecify.annotations.NullMarked;
