package io.panelmix.worker.commit;

import io.panelmix.metrics.Metrics;
import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.OutgoingRecord;
import io.panelmix.worker.schedule.Batch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.record.TimestampType;

/** One transactional producer, which is bound to its timeout for life. */
final class ProducerSession implements AutoCloseable {
  private static final int SHORTEST_WAIT_MILLIS = 10_000;
  private static final int USUAL_REQUEST_MILLIS = 30_000;
  private static final int USUAL_DELIVERY_MILLIS = 120_000;

  private final Producer<byte[], byte[]> producer;
  private final Metrics.Binding meters;
  private final int timeout;
  private long throttle;

  /** A record to send, and what it was made from. */
  record Send(OutgoingRecord output, ProducerRecord<byte[], byte[]> record) {}

  /** Settles whatever an earlier producer with this transactional id left open. */
  ProducerSession(Map<String, Object> properties, int timeout, Metrics metrics) {
    Map<String, Object> timed = new HashMap<>(properties);
    timed.put("transaction.timeout.ms", timeout);
    timed.putIfAbsent("max.block.ms", Math.max(timeout, SHORTEST_WAIT_MILLIS));
    if (!timed.containsKey("request.timeout.ms") && !timed.containsKey("delivery.timeout.ms")) {
      timed.put("request.timeout.ms", Math.max(timeout, USUAL_REQUEST_MILLIS));
      timed.put(
          "delivery.timeout.ms",
          (int) Math.min(Integer.MAX_VALUE, (long) timeout + USUAL_DELIVERY_MILLIS));
    }
    this.timeout = timeout;
    producer = new KafkaProducer<>(timed);
    meters = metrics.bind(producer);
    try {
      producer.initTransactions();
    } catch (KafkaException e) {
      close();
      throw e;
    }
  }

  int timeout() {
    return timeout;
  }

  /** Runs one transaction, and tells whether its lineages passed the check and it was committed. */
  boolean commit(
      Batch batch,
      List<Send> sends,
      ConsumerGroupMetadata group,
      Predicate<List<ConsumerRecord<byte[], byte[]>>> check) {
    long deadline =
        System.nanoTime() + Duration.ofMillis(Math.max(timeout, SHORTEST_WAIT_MILLIS)).toNanos();
    throttle = 0;
    producer.beginTransaction();
    // Offsets first: a worker that is out of its group is then fenced before it writes.
    producer.sendOffsetsToTransaction(batch.offsets(), group);
    List<Future<RecordMetadata>> answers =
        sends.stream().map(send -> producer.send(send.record())).toList();
    List<ConsumerRecord<byte[], byte[]>> lineages = new ArrayList<>();
    for (int index = 0; index < sends.size(); index++) {
      RecordMetadata place =
          ClientFaults.await(answers.get(index), Duration.ofNanos(deadline - System.nanoTime()));
      if (sends.get(index).output() instanceof OutgoingRecord.StoredLineage lineage) {
        ConsumerRecord<byte[], byte[]> stored = asStored(sends.get(index).record(), place);
        lineage.written().accept(stored);
        lineages.add(stored);
      }
    }
    // Noted now, since the meter forgets a pause before a long one is over.
    throttle = throttleMillis();
    if (!lineages.isEmpty() && !check.test(lineages)) {
      producer.abortTransaction();
      return false;
    }
    producer.commitTransaction();
    return true;
  }

  /** The longest pause that a quota has lately imposed. */
  long throttleMillis() {
    return producer.metrics().values().stream()
        .filter(metric -> metric.metricName().name().equals("produce-throttle-time-max"))
        .mapToLong(metric -> ((Number) metric.metricValue()).longValue())
        .reduce(throttle, Math::max);
  }

  @Override
  public void close() {
    meters.close();
    producer.close(Duration.ZERO);
  }

  private static ConsumerRecord<byte[], byte[]> asStored(
      ProducerRecord<byte[], byte[]> sent, RecordMetadata place) {
    return new ConsumerRecord<>(
        place.topic(),
        place.partition(),
        place.offset(),
        place.timestamp(),
        TimestampType.CREATE_TIME,
        place.serializedKeySize(),
        place.serializedValueSize(),
        sent.key(),
        sent.value(),
        sent.headers(),
        Optional.empty());
  }
}
