/** Perfect draws when γ is hierarchical. The proofs are in docs/exact-hierarchical.md. */
@NullMarked
package io.panelmix.sampler.exact.hierarchical;

import org.jspecify.annotations.NullMarked;
