/** What the tasks of one instance share. Start at {@code Instance}. */
@NullMarked
package io.panelmix.stream.instance;

import org.jspecify.annotations.NullMarked;
