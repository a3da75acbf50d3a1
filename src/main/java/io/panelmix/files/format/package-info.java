/** From the bytes of each file format to rows of cells. Start at {@code Formats}. */
@NullMarked
package io.panelmix.files.format;

import org.jspecify.annotations.NullMarked;
