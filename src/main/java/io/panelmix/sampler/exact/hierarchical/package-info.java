/**
 * The route for hierarchical γ, which proposes the partition and γ together. Start with {@link
 * io.panelmix.sampler.exact.hierarchical.HierarchicalGammaRoute}. The proofs are in
 * docs/internals/exact-hierarchical.md.
 */
@NullMarked
package io.panelmix.sampler.exact.hierarchical;

import org.jspecify.annotations.NullMarked;
