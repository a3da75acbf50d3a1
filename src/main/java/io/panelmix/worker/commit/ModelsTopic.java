package io.panelmix.worker.commit;

import io.panelmix.metrics.Metrics;
import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.Topics;
import io.panelmix.worker.config.ConfigKey;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether models can be published just now. Summaries go on without them when they cannot. */
final class ModelsTopic {
  private static final Logger LOG = LoggerFactory.getLogger(ModelsTopic.class);
  private static final Duration RECHECK_OPEN = Duration.ofMinutes(1);
  private static final Duration RECHECK_SHUT = Duration.ofSeconds(2);

  private final Topics topics;
  private final String name;
  private final Metrics metrics;
  private Optional<String> obstacle = Optional.empty();
  private long recheckAt = System.nanoTime();

  ModelsTopic(KafkaConnection connection, Metrics metrics) {
    this.topics = connection.topics();
    this.name = connection.configuration().get(ConfigKey.MODELS_TOPIC);
    this.metrics = metrics;
    if (connection.configuration().get(ConfigKey.PUBLISH_MODELS)) {
      obstacleTo(name)
          .ifPresent(
              cause -> LOG.atError().addKeyValue("cause", cause).log("Models cannot be published"));
    }
  }

  /** What keeps a record from this topic. Nothing does, if it is another topic. */
  Optional<String> obstacleTo(String topic) {
    if (!topic.equals(name)) {
      return Optional.empty();
    }
    if (System.nanoTime() - recheckAt >= 0) {
      obstacle = topics.obstacleToWriting(name);
      recheckAt = System.nanoTime() + (obstacle.isEmpty() ? RECHECK_OPEN : RECHECK_SHUT).toNanos();
    }
    return obstacle;
  }

  /** Hears of a failed transaction, and tells whether the right to this topic was its cause. */
  boolean explains(Throwable fault) {
    boolean denied = ClientFaults.deniesOnly(fault, name);
    if (denied) {
      obstacle = Optional.of("the worker lacks the right to write to the topic " + name);
    }
    recheckAt = System.nanoTime() + (denied ? RECHECK_OPEN.toNanos() : 0);
    return denied;
  }

  void omitted(String source, String cause) {
    metrics.count(Metrics.Event.MODEL_OMITTED, 1);
    LOG.atError()
        .addKeyValue("source", source)
        .addKeyValue("cause", cause)
        .log("The panel's model was left as it was");
  }
}
