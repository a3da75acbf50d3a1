package io.panelmix.worker.config;

import static io.panelmix.worker.config.SettingParsers.choice;
import static io.panelmix.worker.config.SettingParsers.size;
import static io.panelmix.worker.config.SettingParsers.whole;
import static io.panelmix.worker.config.SettingParsers.word;

import io.panelmix.avro.Framing;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.panel.UserText;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * One setting. Its name is its key in a file, its flag after two dashes, and its environment
 * variable in upper snake case after {@code PANELMIX_}.
 *
 * @param <T> the type of its value
 */
public final class ConfigKey<T> {
  static final String VARIABLE_PREFIX = "PANELMIX_";

  /** The default of a setting that is off, or worked out from the machine, unless it is given. */
  private static final String NONE = "";

  private static final List<ConfigKey<?>> ALL = new ArrayList<>();

  public static final ConfigKey<String> BOOTSTRAP_SERVERS =
      text("bootstrap-servers", "The brokers, as host:port,host:port. Required.");
  public static final ConfigKey<Duration> CONNECT_TIMEOUT =
      of(
          "connect-timeout",
          "15s",
          SettingParsers::timeout,
          "How long to wait for a broker at the start.");
  public static final ConfigKey<String> GROUP_ID =
      of("group-id", "panelmix", SettingParsers::text, "The consumer group that workers share.");
  public static final ConfigKey<String> SNAPSHOTS_TOPIC = topic("snapshots", "snapshots");
  public static final ConfigKey<String> SUMMARIES_TOPIC = topic("summaries", "summaries");
  public static final ConfigKey<String> DRAWS_TOPIC = topic("draws", "batches of draws");
  public static final ConfigKey<String> DEAD_LETTERS_TOPIC = topic("dead-letters", "dead letters");
  public static final ConfigKey<String> STATE_TOPIC = topic("state", "each panel's last clusters");
  public static final ConfigKey<String> LATEST_TOPIC =
      of(
          "latest-topic",
          NONE,
          SettingParsers::topic,
          "A compacted topic for each panel's current summary. Default: off.");
  public static final ConfigKey<String> MODELS_TOPIC =
      topic("models", "saved models, used only on request");
  public static final ConfigKey<Boolean> PUBLISH_MODELS =
      of(
          "publish-models",
          "false",
          SettingParsers::truth,
          "Whether every snapshot gets a saved model, asked for or not.");
  public static final ConfigKey<List<String>> PASS_HEADERS =
      of(
          "pass-headers",
          NONE,
          SettingParsers::headerNames,
          "Headers to copy from a snapshot to its results, beside traceparent and tracestate.");
  public static final ConfigKey<Boolean> CREATE_TOPICS =
      of(
          "create-topics",
          "true",
          SettingParsers::truth,
          "Whether to make the topics that are missing.");
  public static final ConfigKey<Integer> PARTITIONS =
      of("partitions", "6", whole(1, 10_000), "The partitions of each topic that is made.");

  public static final ConfigKey<Framing> FRAMING =
      of(
          "framing",
          "single-object",
          choice(
              List.of("single-object", "confluent"),
              List.of(Framing.SINGLE_OBJECT, Framing.CONFLUENT)),
          "How values are written: single-object or confluent.");
  public static final ConfigKey<String> REGISTRY_URL =
      text("registry-url", "The schema registry, for the Confluent format.");
  public static final ConfigKey<String> REGISTRY_USER =
      text("registry-user", "The user for the registry's basic authentication.");
  public static final ConfigKey<String> REGISTRY_PASSWORD =
      text("registry-password", "That user's password.");
  public static final ConfigKey<String> REGISTRY_TOKEN =
      text("registry-token", "A bearer token for the registry.");
  public static final ConfigKey<Path> REGISTRY_TOKEN_FILE =
      of(
          "registry-token-file",
          NONE,
          SettingParsers::path,
          "A file with the bearer token, read again for each request.");
  public static final ConfigKey<String> REGISTRY_OAUTH_URL =
      text(
          "registry-oauth-url",
          "An OAuth token endpoint, which takes registry-user and registry-password as the client's id and secret.");
  public static final ConfigKey<String> REGISTRY_OAUTH_SCOPE =
      text("registry-oauth-scope", "The scope to ask it for.");
  public static final ConfigKey<String> REGISTRY_HEADERS =
      text("registry-headers", "More HTTP headers for the registry, as NAME=VALUE,NAME=VALUE.");
  public static final ConfigKey<Path> SCHEMA_FOLDER =
      of(
          "schema-folder",
          NONE,
          SettingParsers::path,
          "A folder with the .avsc files of other versions.");

  public static final ConfigKey<Integer> THREADS =
      of("threads", NONE, whole(1, 1024), "Snapshots at once. Default: one for each core.");
  public static final ConfigKey<Long> MEMORY =
      of(
          "memory",
          NONE,
          size("1m", "1024g"),
          "The heap that computations share. Default: three fifths of the heap.");
  public static final ConfigKey<Boolean> SKIP_SUPERSEDED =
      of(
          "skip-superseded",
          "false",
          SettingParsers::truth,
          "Whether to skip a snapshot when a newer one of its panel is waiting.");
  public static final ConfigKey<Duration> SHUTDOWN_GRACE =
      of(
          "shutdown-grace",
          "20s",
          SettingParsers::timeout,
          "The longest time from SIGTERM to the exit.");
  public static final ConfigKey<Integer> CRASH_ATTEMPTS =
      of(
          "crash-attempts",
          "2",
          whole(1, 100),
          "How often a suspect snapshot may kill a worker while it runs alone.");

  public static final ConfigKey<Long> MAX_SNAPSHOT_SIZE =
      of("max-snapshot-size", "32m", size("1k", "1g"), "The largest snapshot, as 512k or 8m.");
  public static final ConfigKey<Integer> MAX_SERIES = limit("series", 1_000_000, Panel.MAX_SERIES);
  public static final ConfigKey<Integer> MAX_STATES =
      limit("states", Panel.MAX_STATES, Panel.MAX_STATES);
  public static final ConfigKey<Integer> MAX_DRAWS = limit("draws", 100_000, Integer.MAX_VALUE);
  public static final ConfigKey<Integer> MAX_BUDGET =
      of("max-budget", "100", whole(1, 10_000), "The largest budget of a snapshot.");
  public static final ConfigKey<Duration> TIME_LIMIT =
      of("time-limit", "6h", SettingParsers::timeout, "The safety stop for one snapshot.");

  public static final ConfigKey<Integer> METRICS_PORT =
      of(
          "metrics-port",
          NONE,
          whole(0, 65_535),
          "Serves /metrics, /healthz and /readyz. Default: off.");
  public static final ConfigKey<String> METRICS_HOST =
      of("metrics-host", "127.0.0.1", SettingParsers::text, "The address that they are served on.");
  public static final ConfigKey<String> LOG_FORMAT =
      of(
          "log-format",
          NONE,
          word("json", "text"),
          "json or text. Default: text on a terminal, else json.");
  public static final ConfigKey<String> LOG_LEVEL =
      of(
          "log-level",
          "info",
          word("error", "warn", "info", "debug"),
          "error, warn, info or debug.");

  private final String name;
  private final String fallback;
  private final Function<String, T> parser;
  private final String description;

  private ConfigKey(String name, String fallback, Function<String, T> parser, String description) {
    this.name = name;
    this.fallback = fallback;
    this.parser = parser;
    this.description = description;
  }

  /** A setting of another command, which workers do not know. An empty default means none. */
  public static <T> ConfigKey<T> unlisted(
      String name, String fallback, Function<String, T> parser, String description) {
    return new ConfigKey<>(name, fallback, parser, description);
  }

  public static List<ConfigKey<?>> all() {
    return List.copyOf(ALL);
  }

  /** Those that say where the registry is, and how to be let in. */
  public static List<ConfigKey<?>> registry() {
    return ALL.stream().filter(setting -> setting.name.startsWith("registry-")).toList();
  }

  /** The five topics that every worker uses. */
  public static List<ConfigKey<String>> topics() {
    return List.of(SNAPSHOTS_TOPIC, SUMMARIES_TOPIC, DRAWS_TOPIC, DEAD_LETTERS_TOPIC, STATE_TOPIC);
  }

  public String name() {
    return name;
  }

  /** A sentence or two for people, with the default. */
  public String description() {
    return fallback.isEmpty() ? description : description + " Default: " + fallback + ".";
  }

  /** Whether it is true or false, so that its flag needs no value. */
  public boolean isSwitch() {
    return fallback.equals("true") || fallback.equals("false");
  }

  String variable() {
    return VARIABLE_PREFIX + name.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  String fallback() {
    return fallback;
  }

  /** Parsers of free text never fail, so no secret is quoted here. */
  T parse(String text) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(
          "%s cannot be %s: it must be %s".formatted(name, UserText.quoted(text), e.getMessage()),
          e);
    }
  }

  private static ConfigKey<String> text(String name, String description) {
    return of(name, NONE, SettingParsers::text, description);
  }

  private static ConfigKey<String> topic(String name, String content) {
    return of(
        name + "-topic",
        "panelmix." + name,
        SettingParsers::topic,
        "The topic of " + content + ".");
  }

  private static ConfigKey<Integer> limit(String what, int fallback, int most) {
    String description = "The most " + what + " of a snapshot.";
    return of("max-" + what, Integer.toString(fallback), whole(1, most), description);
  }

  private static <T> ConfigKey<T> of(
      String name, String fallback, Function<String, T> parser, String description) {
    ConfigKey<T> setting = new ConfigKey<>(name, fallback, parser, description);
    ALL.add(setting);
    return setting;
  }
}
