/**
 * Events to snapshots, and models to assignments, on Kafka Streams with exactly-once processing.
 * Start at {@code StreamTopology}.
 */
@NullMarked
package io.panelmix.stream;

import org.jspecify.annotations.NullMarked;
