/** The wording and number formats that the text and the page share. Start at {@code Sentences}. */
@NullMarked
package io.panelmix.report.words;

import org.jspecify.annotations.NullMarked;
