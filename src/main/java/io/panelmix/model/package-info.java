/** Priors, partitions, likelihoods, full conditionals and simulation. */
@NullMarked
package io.panelmix.model;

import org.jspecify.annotations.NullMarked;
