package io.panelmix.worker.client;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;

/** Sends one record at a time, until another producer takes the same transactional id. */
final class ExclusiveProducer implements AutoCloseable {
  private final Map<String, Object> properties;
  private boolean transactional = true;
  private boolean compressed;
  private Producer<byte[], byte[]> producer;

  /** Without the right to the id, it warns and excludes nobody. */
  ExclusiveProducer(Map<String, Object> properties, String id, Consumer<String> warning) {
    this.properties = new HashMap<>(properties);
    this.properties.putIfAbsent("linger.ms", 0);
    this.properties.put("transactional.id", id);
    try {
      producer = open();
    } catch (KafkaException e) {
      if (!ClientFaults.has(e, AuthorizationException.class)) {
        throw ClientFaults.failure("cannot use the transactional id " + id, e);
      }
      warning.accept(
          "Without the right to the transactional id " + id + ", run one of these at a time.");
      transactional = false;
      this.properties.remove("transactional.id");
      producer = open();
    }
  }

  /**
   * Tells whether the record fits its topic, as it is or compressed, and so was sent.
   *
   * @throws KafkaException if it failed for another reason
   */
  boolean send(ProducerRecord<byte[], byte[]> record) {
    if (attempt(record)) {
      return true;
    }
    // The abort has just shown that the id is still ours.
    compressed = !compressed;
    close();
    producer = open();
    return attempt(record);
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }

  private boolean attempt(ProducerRecord<byte[], byte[]> record) {
    inTransaction(producer::beginTransaction);
    try {
      ClientFaults.await(producer.send(record));
    } catch (KafkaException e) {
      // Left open, it would hold up the topic's readers until it timed out.
      inTransaction(producer::abortTransaction);
      if (ClientFaults.isTooLarge(e)) {
        return false;
      }
      throw e;
    }
    inTransaction(producer::commitTransaction);
    return true;
  }

  private void inTransaction(Runnable step) {
    if (transactional) {
      step.run();
    }
  }

  private Producer<byte[], byte[]> open() {
    Map<String, Object> chosen = new HashMap<>(properties);
    chosen.putIfAbsent("compression.type", compressed ? "gzip" : "none");
    Producer<byte[], byte[]> opened = KafkaConnection.newProducer(chosen);
    try {
      inTransaction(opened::initTransactions);
      return opened;
    } catch (KafkaException e) {
      opened.close(Duration.ZERO);
      throw e;
    }
  }
}
