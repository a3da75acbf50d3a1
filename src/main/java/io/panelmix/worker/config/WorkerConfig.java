package io.panelmix.worker.config;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.avro.Framing;
import io.panelmix.avro.SchemaFolder;
import io.panelmix.avro.SchemaRegistry;
import io.panelmix.avro.WireCodec;
import io.panelmix.avro.WireLimits;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The checked settings of a worker or a client. It never shows a secret. */
public final class WorkerConfig {
  /** A name with this prefix is a property for Kafka's clients. */
  public static final String KAFKA_PREFIX = "kafka.";

  private static final double HEAP_SHARE = 0.6;
  private static final int LARGEST_VALUE = 1 << 30;

  private final Map<String, String> texts = new HashMap<>();
  private final KafkaProperties kafka;
  private final List<Schema> extraSchemas;
  private final @Nullable SchemaRegistry registry;

  private WorkerConfig(Map<String, String> values, List<ConfigKey<?>> own) {
    Map<String, String> properties = new HashMap<>();
    values.forEach(
        (name, text) -> {
          if (name.startsWith(KAFKA_PREFIX)) {
            properties.put(name.substring(KAFKA_PREFIX.length()), text);
          } else {
            boolean isOwn = own.stream().anyMatch(setting -> setting.name().equals(name));
            texts.put(isOwn ? name : known(name), text.strip());
          }
        });
    ConfigKey.all().forEach(this::find);
    checkTogether();
    kafka = new KafkaProperties(get(ConfigKey.BOOTSTRAP_SERVERS), properties);
    extraSchemas = find(ConfigKey.SCHEMA_FOLDER).map(SchemaFolder::read).orElse(List.of());
    registry = RegistrySettings.client(this);
  }

  /**
   * From the names of {@link ConfigKey}s and of Kafka properties. An empty value means the default.
   *
   * @throws InvalidInputException if a name is unknown or a value cannot be used
   */
  public static WorkerConfig of(Map<String, String> values) {
    return of(values, List.of());
  }

  /** The same for a command with {@linkplain ConfigKey#unlisted settings of its own}. */
  public static WorkerConfig of(Map<String, String> values, List<ConfigKey<?>> own) {
    return new WorkerConfig(values, own);
  }

  /** The value, or the default; empty if there is neither. */
  public <T> Optional<T> find(ConfigKey<T> setting) {
    String given = texts.getOrDefault(setting.name(), "");
    String text = given.isEmpty() ? setting.fallback() : given;
    return text.isEmpty() ? Optional.empty() : Optional.of(setting.parse(text));
  }

  /** The value of a setting that is required, or has a default. */
  public <T> T get(ConfigKey<T> setting) {
    return find(setting)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "%s is not set: give --%s, or %s, or put it in the --config file"
                        .formatted(setting.name(), setting.name(), setting.variable())));
  }

  /** A codec for what workers write, which may be far larger than what they take in. */
  public WireCodec codec() {
    return codec(
        new WireLimits(
            LARGEST_VALUE, Panel.MAX_SERIES, Panel.MAX_STATES, Runtime.getRuntime().maxMemory()));
  }

  public WireCodec codec(WireLimits limits) {
    return new WireCodec(limits, extraSchemas, registry);
  }

  public KafkaProperties kafka() {
    return kafka;
  }

  public int threads() {
    return find(ConfigKey.THREADS).orElse(Runtime.getRuntime().availableProcessors());
  }

  /** Checked only here, since a client with a small heap may share the workers' file. */
  public long memoryBytes() {
    long heap = Runtime.getRuntime().maxMemory();
    long bytes = find(ConfigKey.MEMORY).orElse((long) (HEAP_SHARE * heap));
    if (bytes > heap) {
      throw new InvalidInputException(
          "memory is more than Java's heap of " + (heap >> 20) + " MiB; lower it, or raise -Xmx");
    }
    return bytes;
  }

  private static String known(String name) {
    if (ConfigKey.all().stream().noneMatch(setting -> setting.name().equals(name))) {
      throw new InvalidInputException(
          "there is no setting %s. 'panelmix worker --help' lists them; Kafka's own start with '%s'"
              .formatted(quoted(name), KAFKA_PREFIX));
    }
    return name;
  }

  private void checkTogether() {
    List<String> topics = new ArrayList<>(ConfigKey.topics().stream().map(this::get).toList());
    find(ConfigKey.LATEST_TOPIC).ifPresent(topics::add);
    topics.add(get(ConfigKey.MODELS_TOPIC));
    if (Set.copyOf(topics).size() < topics.size()) {
      throw new InvalidInputException(
          "each topic needs a name of its own, and models-topic has one even if unused");
    }
    if (get(ConfigKey.FRAMING) == Framing.CONFLUENT && find(ConfigKey.REGISTRY_URL).isEmpty()) {
      throw new InvalidInputException("the confluent framing needs registry-url");
    }
  }
}
