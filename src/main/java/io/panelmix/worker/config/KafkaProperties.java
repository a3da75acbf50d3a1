package io.panelmix.worker.config;

import io.panelmix.panel.InvalidInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * The properties of each client: our defaults, then the user's for all clients, then the user's for
 * that kind of client, such as {@code producer.linger.ms}.
 */
public final class KafkaProperties {
  private static final String ADMIN = "admin.";
  private static final String CONSUMER = "consumer.";
  private static final String PRODUCER = "producer.";
  private static final List<String> SCOPES = List.of(ADMIN, CONSUMER, PRODUCER);
  private static final int LARGEST_REQUEST = 64 << 20;

  /** The promise rests on these. */
  private static final Map<String, String> CONSUMER_FIXED =
      Map.of(
          "enable.auto.commit",
          "false",
          "isolation.level",
          "read_committed",
          "key.deserializer",
          ByteArrayDeserializer.class.getName(),
          "value.deserializer",
          ByteArrayDeserializer.class.getName());

  private static final Map<String, String> PRODUCER_FIXED =
      Map.of(
          "acks",
          "all",
          "enable.idempotence",
          "true",
          "key.serializer",
          ByteArraySerializer.class.getName(),
          "value.serializer",
          ByteArraySerializer.class.getName());

  private final String bootstrapServers;
  private final Map<String, String> given;

  KafkaProperties(String bootstrapServers, Map<String, String> given) {
    given.forEach(KafkaProperties::checkFree);
    this.bootstrapServers = bootstrapServers;
    this.given = Map.copyOf(given);
  }

  public Map<String, Object> admin() {
    return scoped(ADMIN);
  }

  /** For a member of the workers' group. */
  public Map<String, Object> member(String groupId) {
    Map<String, Object> properties = consumer();
    properties.put("group.id", groupId);
    // A poll that runs out of heap then loses no other record, and pauses take effect at once.
    properties.put("max.poll.records", 1);
    // The worker moves itself, so that it sees when records were removed unread.
    properties.put("auto.offset.reset", "none");
    // Added partitions would go unseen for five minutes.
    properties.putIfAbsent("metadata.max.age.ms", 15_000);
    if (!"consumer".equalsIgnoreCase(String.valueOf(properties.get("group.protocol")).strip())) {
      // An eager assignor would cancel every computation whenever a worker joins.
      properties.putIfAbsent(
          "partition.assignment.strategy", CooperativeStickyAssignor.class.getName());
      properties.putIfAbsent("session.timeout.ms", 15_000);
    }
    return properties;
  }

  /** For a consumer that is in no group. */
  public Map<String, Object> reader() {
    Map<String, Object> properties = consumer();
    properties.keySet().removeIf(name -> name.startsWith("group."));
    properties.put("auto.offset.reset", "earliest");
    // A seek waits for the fetch before it.
    properties.put("fetch.max.wait.ms", 100);
    return properties;
  }

  /** For a producer without transactions. */
  public Map<String, Object> producer() {
    Map<String, Object> properties = scoped(PRODUCER);
    properties.putAll(PRODUCER_FIXED);
    properties.remove("transactional.id");
    // The topics' own limits should be what counts.
    properties.putIfAbsent("max.request.size", LARGEST_REQUEST);
    properties.putIfAbsent("buffer.memory", LARGEST_REQUEST);
    return properties;
  }

  /** The user's {@code auto.offset.reset}. */
  public String offsetReset() {
    return scoped(CONSUMER).getOrDefault("auto.offset.reset", "earliest").toString().strip();
  }

  public Optional<String> transactionalId() {
    return Optional.ofNullable(scoped(PRODUCER).get("transactional.id")).map(String::valueOf);
  }

  private Map<String, Object> consumer() {
    Map<String, Object> properties = scoped(CONSUMER);
    properties.putAll(CONSUMER_FIXED);

    properties.putIfAbsent("allow.auto.create.topics", false);
    properties.putIfAbsent("fetch.max.bytes", 8 << 20);
    return properties;
  }

  private Map<String, Object> scoped(String scope) {
    Map<String, Object> properties = new HashMap<>();
    properties.put("bootstrap.servers", bootstrapServers);
    given.forEach(
        (name, value) -> {
          if (name.equals(unscoped(name)) && !given.containsKey(scope + name)) {
            properties.put(name, value);
          } else if (name.startsWith(scope)) {
            properties.put(unscoped(name), value);
          }
        });
    return properties;
  }

  private static String unscoped(String name) {
    return SCOPES.stream().anyMatch(name::startsWith)
        ? name.substring(name.indexOf('.') + 1)
        : name;
  }

  private static void checkFree(String scopedName, String value) {
    String name = unscoped(scopedName);
    if (name.equals("bootstrap.servers") || name.equals("group.id")) {
      throw new InvalidInputException(
          "use the setting " + name.replace('.', '-') + ", not the Kafka property " + name);
    }
    String fixed = CONSUMER_FIXED.getOrDefault(name, PRODUCER_FIXED.get(name));
    if (fixed != null && !fixed.equalsIgnoreCase(value.strip())) {
      throw new InvalidInputException(
          "the Kafka property " + name + " must stay " + fixed + " for exactly-once delivery");
    }
  }
}
