/** The flags that commands share. Start at {@code SettingsOptions} and {@code InputOptions}. */
@NullMarked
package io.panelmix.cli.options;

import org.jspecify.annotations.NullMarked;
