/** The commands that talk to Kafka. Start at {@code KafkaCommand}. */
@NullMarked
package io.panelmix.cli.kafka;

import org.jspecify.annotations.NullMarked;
