/**
 * The tasks that gather each panel's sample from the shards, and publish it as a snapshot. Start at
 * {@code CollectorProcessor}.
 */
@NullMarked
package io.panelmix.stream.snapshot;

import org.jspecify.annotations.NullMarked;
