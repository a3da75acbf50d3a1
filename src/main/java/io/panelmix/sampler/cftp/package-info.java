/**
 * Coupling from the past on the slots and their components, after arXiv 1311.2422. A set of series
 * is a bit mask throughout. The proofs are in docs/cftp.md.
 */
@NullMarked
package io.panelmix.sampler.cftp;

import org.jspecify.annotations.NullMarked;
