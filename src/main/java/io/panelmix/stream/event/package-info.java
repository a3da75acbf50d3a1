/**
 * Reads events, and sends each to its entity's shard or to the dead letters. Start at {@code
 * EventRouter}.
 */
@NullMarked
package io.panelmix.stream.event;

import org.jspecify.annotations.NullMarked;
