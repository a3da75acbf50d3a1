/** The command line: flags in, the other packages wired together, results out. */
@NullMarked
package io.panelmix.cli;

import org.jspecify.annotations.NullMarked;
