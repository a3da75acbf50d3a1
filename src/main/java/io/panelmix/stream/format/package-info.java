/**
 * The bytes of the stores, their changelogs and the internal topics. They outlive a version, so
 * each value begins with the number of its format. Start at {@code EntityRecord}.
 */
@NullMarked
package io.panelmix.stream.format;

import org.jspecify.annotations.NullMarked;
