/** A worker's Micrometer meters, and the HTTP routes that expose them and its health. */
@NullMarked
package io.panelmix.metrics;

import org.jspecify.annotations.NullMarked;
