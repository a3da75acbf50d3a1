package io.panelmix.worker.client;

import static io.panelmix.worker.client.ClientFaults.await;

import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Makes, checks and describes the topics. */
public final class Topics {
  /** Kafka's default, assumed for a topic whose configuration may not be read. */
  private static final int USUAL_RECORD_LIMIT = 1 << 20;

  /** Room for the key and headers beside the largest snapshot. */
  private static final int ENVELOPE = 64 << 10;

  private static final Duration PAUSE = Duration.ofMillis(50);

  private final WorkerConfig configuration;
  private final Admin admin;

  public Topics(WorkerConfig configuration, Admin admin) {
    this.configuration = configuration;
    this.admin = admin;
  }

  void prepareAll() {
    int partitions = prepare(ConfigKey.SNAPSHOTS_TOPIC);
    prepare(ConfigKey.SUMMARIES_TOPIC);
    prepare(ConfigKey.DRAWS_TOPIC);
    prepare(ConfigKey.DEAD_LETTERS_TOPIC);
    prepareLineages(partitions);
  }

  /** The partitions of a topic, which is first made if it is missing and that is allowed. */
  int prepare(ConfigKey<String> topic) {
    return prepare(configuration.get(topic), configuration.get(ConfigKey.PARTITIONS), Map.of());
  }

  /** A panel's lineage lies in the Kafka partition with the number of its snapshots' partition. */
  public void prepareLineages(int partitions) {
    String topic = configuration.get(ConfigKey.STATE_TOPIC);
    String compact = TopicConfig.CLEANUP_POLICY_COMPACT;
    if (prepare(topic, partitions, Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, compact))
        < partitions) {
      grow(topic, partitions);
    }
    if (!property(topic, TopicConfig.CLEANUP_POLICY_CONFIG).orElse(compact).contains(compact)) {
      throw new KafkaUnavailableException("the topic " + topic + " needs cleanup.policy=compact");
    }
  }

  /** The partitions of a topic; 0 if there is no such topic. */
  public int partitions(String topic) {
    try {
      return Objects.requireNonNull(
              await(admin.describeTopics(List.of(topic)).allTopicNames()).get(topic))
          .partitions()
          .size();
    } catch (KafkaException e) {
      if (ClientFaults.has(e, UnknownTopicOrPartitionException.class)) {
        return 0;
      }
      throw ClientFaults.failure("cannot describe the topic " + topic, e);
    }
  }

  /** The most bytes that the topic takes in one record. */
  public int recordLimit(String topic) {
    return property(topic, TopicConfig.MAX_MESSAGE_BYTES_CONFIG)
        .map(Integer::parseInt)
        .orElse(USUAL_RECORD_LIMIT);
  }

  /** The same for any topic, which is made with these partitions and properties. */
  public int prepare(String topic, int partitions, Map<String, String> properties) {
    if (partitions(topic) == 0) {
      checkAllowed("the topic " + topic + " does not exist");
      create(topic, partitions, properties);
    }
    return awaitPartitions(topic, 1);
  }

  private void create(String topic, int partitions, Map<String, String> properties) {
    Map<String, String> all = new HashMap<>(properties);
    long limit = Math.max(USUAL_RECORD_LIMIT, configuration.get(ConfigKey.MAX_SNAPSHOT_SIZE));
    all.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Long.toString(limit + ENVELOPE));
    NewTopic request = new NewTopic(topic, Optional.of(partitions), Optional.empty()).configs(all);
    try {
      await(admin.createTopics(List.of(request)).all());
    } catch (KafkaException e) {
      if (!ClientFaults.has(e, TopicExistsException.class)) {
        throw ClientFaults.failure("cannot make the topic " + topic, e);
      }
    }
  }

  private void grow(String topic, int partitions) {
    checkAllowed("the topic " + topic + " needs " + partitions + " partitions, as snapshots have");
    try {
      await(admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions))).all());
    } catch (KafkaException e) {
      // Another worker may have added them first.
      if (!ClientFaults.has(e, InvalidPartitionsException.class)) {
        throw ClientFaults.failure("cannot add partitions to the topic " + topic, e);
      }
    }
    awaitPartitions(topic, partitions);
  }

  /** Brokers learn of a change a moment after the controller has confirmed it. */
  private int awaitPartitions(String topic, int least) {
    long deadline = System.nanoTime() + configuration.get(ConfigKey.CONNECT_TIMEOUT).toNanos();
    do {
      int partitions = partitions(topic);
      if (partitions >= least) {
        return partitions;
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    } while (System.nanoTime() - deadline < 0);
    throw new KafkaUnavailableException(
        "the topic " + topic + " was asked for, but has not appeared");
  }

  private void checkAllowed(String need) {
    if (!configuration.get(ConfigKey.CREATE_TOPICS)) {
      throw new KafkaUnavailableException(need + ", and create-topics is false");
    }
  }

  private Optional<String> property(String topic, String name) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    try {
      Config config = await(admin.describeConfigs(List.of(resource)).all()).get(resource);
      return Optional.ofNullable(config).map(found -> found.get(name)).map(ConfigEntry::value);
    } catch (KafkaException e) {
      if (ClientFaults.has(e, AuthorizationException.class)
          || ClientFaults.has(e, UnknownTopicOrPartitionException.class)) {
        return Optional.empty();
      }
      throw ClientFaults.failure("cannot read the configuration of the topic " + topic, e);
    }
  }
}
