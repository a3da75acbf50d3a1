/**
 * Perfect draws by coupling from the past on the slots and their components, after arXiv 1311.2422.
 * A set of series is a bit mask throughout. The proofs are in docs/internals/cftp.md.
 *
 * <p>Start at {@link io.panelmix.sampler.cftp.CftpEngine}. {@code CouplingFromThePast} makes one
 * draw from steps of {@code OuterChain}, whose Gibbs moves are in {@code CollapsedSlotState}.
 */
@NullMarked
package io.panelmix.sampler.cftp;

import org.jspecify.annotations.NullMarked;
