package io.panelmix.worker.lineage;

import io.panelmix.worker.client.PanelHeaders;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * What a stored lineage says of the record that it came from, in a header since format 1 is frozen.
 *
 * @param time the snapshot's, in epoch milliseconds; {@link #DELETED} for a tombstone
 * @param sentAt the record's Kafka timestamp
 * @param hasModel whether a saved model of the panel was ever asked for
 */
record Stamp(long time, long sentAt, int partition, long offset, boolean hasModel) {
  static final long DELETED = Long.MIN_VALUE;

  private static final String HEADER = PanelHeaders.PREFIX + "stamp";

  /** Null for a record of version 0.1.0. Later versions may add fields at the end. */
  static @Nullable Stamp of(ConsumerRecord<?, ?> stored) {
    String[] fields = PanelHeaders.text(stored, HEADER).split(",", -1);
    try {
      return fields.length < 5
          ? null
          : new Stamp(
              Long.parseLong(fields[0]),
              Long.parseLong(fields[1]),
              Integer.parseInt(fields[2]),
              Long.parseLong(fields[3]),
              Boolean.parseBoolean(fields[4]));
    } catch (NumberFormatException e) {
      return null;
    }
  }

  Header toHeader() {
    return PanelHeaders.of(
        HEADER, time + "," + sentAt + "," + partition + "," + offset + "," + hasModel);
  }

  Stamp withModel(boolean model) {
    return new Stamp(time, sentAt, partition, offset, model);
  }
}
