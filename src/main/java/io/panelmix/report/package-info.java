/** A summary as text, as a web page and as CSV. */
@NullMarked
package io.panelmix.report;

import org.jspecify.annotations.NullMarked;
