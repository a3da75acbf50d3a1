/** What a command shows, reads and writes, and how it stops. */
@NullMarked
package io.panelmix.cli.console;

import org.jspecify.annotations.NullMarked;
