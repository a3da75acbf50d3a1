package io.panelmix.worker.client;

import static io.panelmix.worker.client.ClientFaults.await;

import io.panelmix.panel.UserText;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Brokers that have answered, and the source of their clients. */
public final class KafkaConnection implements AutoCloseable {
  private final WorkerConfig configuration;
  private final Admin admin;
  private final Topics topics;

  private KafkaConnection(WorkerConfig configuration, Admin admin) {
    this.configuration = configuration;
    this.admin = admin;
    this.topics = new Topics(configuration, admin);
  }

  /**
   * Waits for a broker's answer.
   *
   * @throws KafkaUnavailableException if none comes within the connect timeout, or it is a refusal
   */
  public static KafkaConnection connect(WorkerConfig configuration) {
    int timeout = (int) configuration.get(ConfigKey.CONNECT_TIMEOUT).toMillis();
    Map<String, Object> properties = configuration.kafka().admin();
    if (properties.putIfAbsent("request.timeout.ms", timeout) == null) {
      properties.putIfAbsent("default.api.timeout.ms", timeout);
    }
    Admin admin = ClientFaults.create(() -> Admin.create(properties));
    try {
      await(admin.describeCluster().nodes());
      return new KafkaConnection(configuration, admin);
    } catch (KafkaException e) {
      admin.close(Duration.ZERO);
      throw unreachable(configuration, e);
    }
  }

  /** Checks that the topics are there and fit for a worker, and makes the missing ones. */
  public void prepareTopics() {
    topics.prepareAll();
  }

  public WorkerConfig configuration() {
    return configuration;
  }

  public Topics topics() {
    return topics;
  }

  /** The ends of the logs, records of open transactions included. */
  public Future<Map<TopicPartition, Long>> endOffsets(Collection<TopicPartition> partitions) {
    if (partitions.isEmpty()) {
      // Still a round trip, so that an answer shows that the brokers are there.
      return admin.describeCluster().clusterId().thenApply(id -> Map.of());
    }
    return latest(partitions, IsolationLevel.READ_UNCOMMITTED);
  }

  /** Where the first open transaction of each log begins, or else its end. */
  public Future<Map<TopicPartition, Long>> stableOffsets(Collection<TopicPartition> partitions) {
    return latest(partitions, IsolationLevel.READ_COMMITTED);
  }

  public Consumer<byte[], byte[]> newMember() {
    return newConsumer(configuration.kafka().member(configuration.get(ConfigKey.GROUP_ID)));
  }

  public Consumer<byte[], byte[]> newReader() {
    return newConsumer(configuration.kafka().reader());
  }

  public Consumer<byte[], byte[]> newReaderOfSingleRecords() {
    Map<String, Object> properties = configuration.kafka().reader();
    properties.put("max.poll.records", 1);
    return newConsumer(properties);
  }

  /** For short reads that a transaction waits for; on request, of uncommitted records too. */
  public Consumer<byte[], byte[]> newPromptReader(IsolationLevel isolation) {
    Map<String, Object> properties = configuration.kafka().reader();
    properties.put("isolation.level", isolation.toString());
    properties.put("fetch.max.wait.ms", 5);
    return newConsumer(properties);
  }

  public static Producer<byte[], byte[]> newProducer(Map<String, Object> properties) {
    return ClientFaults.create(() -> new KafkaProducer<>(properties));
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  private Future<Map<TopicPartition, Long>> latest(
      Collection<TopicPartition> partitions, IsolationLevel isolation) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(partition -> request.put(partition, OffsetSpec.latest()));
    return admin
        .listOffsets(request, new ListOffsetsOptions(isolation))
        .all()
        .thenApply(KafkaConnection::offsetsOf);
  }

  private static Consumer<byte[], byte[]> newConsumer(Map<String, Object> properties) {
    return ClientFaults.create(() -> new KafkaConsumer<>(properties));
  }

  private static Map<TopicPartition, Long> offsetsOf(
      Map<TopicPartition, ListOffsetsResultInfo> answers) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    answers.forEach((partition, answer) -> offsets.put(partition, answer.offset()));
    return offsets;
  }

  private static KafkaUnavailableException unreachable(
      WorkerConfig configuration, KafkaException fault) {
    String servers = UserText.printable(configuration.get(ConfigKey.BOOTSTRAP_SERVERS));
    if (!ClientFaults.has(fault, TimeoutException.class)) {
      return ClientFaults.failure("cannot connect to Kafka at " + servers, fault);
    }
    return new KafkaUnavailableException(
        "no Kafka broker answered at "
            + servers
            + ". Check the address, that the broker runs ('panelmix broker' starts one), and"
            + " security.protocol if it needs TLS or SASL.");
  }
}
