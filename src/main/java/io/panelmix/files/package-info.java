/** Reads panels from the text files that people keep them in, and writes panels and draws. */
@NullMarked
package io.panelmix.files;

import org.jspecify.annotations.NullMarked;
