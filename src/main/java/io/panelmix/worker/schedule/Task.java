package io.panelmix.worker.schedule;

import io.panelmix.worker.client.ValueSlices;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * One record, handed to a computing thread.
 *
 * @param deaths the workers that died since the partition reached this record
 * @param alone whether nothing else runs in this process meanwhile
 * @param later the waiting snapshots of its panel, if it may be skipped for one of them
 * @param resumed whether it was put off before
 * @param threads its share of the worker's threads
 */
public record Task(
    PartitionQueue queue,
    ConsumerRecord<byte[], byte[]> record,
    int deaths,
    boolean alone,
    List<ConsumerRecord<byte[], byte[]>> later,
    boolean resumed,
    int threads) {

  public String source() {
    return ValueSlices.source(record.topic(), record.partition(), record.offset());
  }

  public boolean isUndeliverable() {
    return queue.isUndeliverable(record.offset());
  }

  public boolean isCancelled() {
    return queue.isReleased();
  }
}
