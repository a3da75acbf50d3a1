/** From draws to what people read. */
@NullMarked
package io.panelmix.summary;

import org.jspecify.annotations.NullMarked;
