/** The sections of the HTML page. Start at {@code Page}. */
@NullMarked
package io.panelmix.report.page;

import org.jspecify.annotations.NullMarked;
