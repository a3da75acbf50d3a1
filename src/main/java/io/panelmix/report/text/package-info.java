/** The parts of the report for the terminal. Start at {@code Lines}. */
@NullMarked
package io.panelmix.report.text;

import org.jspecify.annotations.NullMarked;
