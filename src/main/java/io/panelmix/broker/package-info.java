/** A real single-node Kafka in this process, for trials and tests. */
@NullMarked
package io.panelmix.broker;

import org.jspecify.annotations.NullMarked;
