/** Consumes snapshots from Kafka, clusters them, and publishes each outcome exactly once. */
@NullMarked
package io.panelmix.worker;

import org.jspecify.annotations.NullMarked;
