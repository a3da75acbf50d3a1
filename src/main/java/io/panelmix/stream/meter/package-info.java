/** The stream's meters. Start at {@code StreamMeters}. */
@NullMarked
package io.panelmix.stream.meter;

import org.jspecify.annotations.NullMarked;
