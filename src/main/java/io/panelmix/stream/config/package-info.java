/** The settings of the stream. Start at {@code StreamKeys}. */
@NullMarked
package io.panelmix.stream.config;

import org.jspecify.annotations.NullMarked;
