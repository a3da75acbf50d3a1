/**
 * The tasks that hold the entities. An event is stored and scored at once; sampling, expiry and
 * rescoring pass over the store in slices between events. Start at {@code ShardProcessor}.
 */
@NullMarked
package io.panelmix.stream.shard;

import org.jspecify.annotations.NullMarked;
