/** Avro: the records in {@code schemas/}, their mappings, and the framings that carry them. */
@NullMarked
package io.panelmix.avro;

import org.jspecify.annotations.NullMarked;
