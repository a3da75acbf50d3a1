package io.panelmix.worker.client;

import static io.panelmix.worker.client.ClientFaults.await;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes topics with the largest record limit that the cluster's policy allows. */
final class TopicMaker {
  /** Kafka's default. */
  static final int USUAL_RECORD_LIMIT = 1 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(TopicMaker.class);

  /** Room for the key and headers beside the largest snapshot. */
  private static final int ENVELOPE = 64 << 10;

  private final Admin admin;
  private final long wanted;

  TopicMaker(Admin admin, long largestSnapshot) {
    this.admin = admin;
    this.wanted = Math.max(USUAL_RECORD_LIMIT, largestSnapshot) + ENVELOPE;
  }

  /** A policy does not state its cap, so powers of two are tried, and at last the default. */
  void create(String topic, int partitions, Map<String, String> properties) {
    for (long limit = wanted; limit > USUAL_RECORD_LIMIT; limit = Long.highestOneBit(limit - 1)) {
      Map<String, String> all = new HashMap<>(properties);
      all.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Long.toString(limit));
      try {
        request(topic, partitions, all);
        if (limit < wanted) {
          warn(topic, limit);
        }
        return;
      } catch (KafkaException e) {
        if (!ClientFaults.isRefusal(e) || ClientFaults.isLasting(e)) {
          throw e;
        }
      }
    }
    request(topic, partitions, properties);
    warn(topic, "the broker's default");
  }

  private void request(String topic, int partitions, Map<String, String> properties) {
    NewTopic request = new NewTopic(topic, Optional.of(partitions), Optional.empty());
    try {
      await(admin.createTopics(List.of(request.configs(properties))).all());
    } catch (KafkaException e) {
      if (!ClientFaults.has(e, TopicExistsException.class)) {
        throw e;
      }
    }
  }

  private static void warn(String topic, Object limit) {
    LOG.atWarn()
        .addKeyValue("topic", topic)
        .addKeyValue("limit", limit)
        .log("The cluster caps max.message.bytes below max-snapshot-size");
  }
}
