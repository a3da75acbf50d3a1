package io.panelmix.stream;

import io.panelmix.stream.config.StreamKeys;
import io.panelmix.stream.config.StreamSettings;
import io.panelmix.stream.config.TopicLayout;
import io.panelmix.stream.format.Output;
import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.Topics;
import io.panelmix.worker.config.ConfigKey;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;

/** Makes the stream's public topics, and reads from the brokers what they fix. */
final class StreamTopics {
  private StreamTopics() {}

  static TopicLayout prepare(StreamSettings settings, Topics topics) {
    int partitions = settings.get(ConfigKey.PARTITIONS);
    Map<String, String> compact =
        Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
    int ofEvents = topics.prepare(settings.get(StreamKeys.EVENTS_TOPIC), partitions, Map.of());
    topics.prepare(settings.get(StreamKeys.ASSIGNMENTS_TOPIC), partitions, compact);
    topics.prepare(settings.get(ConfigKey.MODELS_TOPIC), partitions, compact);
    String snapshots = settings.get(ConfigKey.SNAPSHOTS_TOPIC);
    String letters = settings.get(ConfigKey.DEAD_LETTERS_TOPIC);
    topics.prepare(snapshots, partitions, Map.of());
    topics.prepare(letters, partitions, Map.of());

    // Once made, the internal topics decide: another count would part entities from their stores.
    int shards =
        partitionsOr(
            Math.max(partitions, ofEvents),
            topics,
            StreamTopology.internalTopic(settings, Output.Route.SHARDS));
    int collectors =
        partitionsOr(
            settings.panelId() == null ? shards : 1,
            topics,
            StreamTopology.internalTopic(settings, Output.Route.COLLECTORS));
    ProducerConfig producer =
        ClientFaults.create(() -> new ProducerConfig(settings.configuration().kafka().producer()));
    long limit =
        Math.min(
            producer.getInt(ProducerConfig.MAX_REQUEST_SIZE_CONFIG),
            producer.getLong(ProducerConfig.BUFFER_MEMORY_CONFIG));
    return new TopicLayout(
        shards,
        collectors,
        (int)
            Math.min(
                Math.min(limit, settings.get(ConfigKey.MAX_SNAPSHOT_SIZE)),
                topics.recordLimit(snapshots)),
        (int) Math.min(limit, topics.recordLimit(letters)));
  }

  private static int partitionsOr(int fallback, Topics topics, String topic) {
    int partitions = topics.partitions(topic);
    return partitions == 0 ? fallback : partitions;
  }
}
