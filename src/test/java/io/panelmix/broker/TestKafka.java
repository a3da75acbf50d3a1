package io.panelmix.broker;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.internals.AppInfoParser;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/**
 * One real broker for the whole test run: in a container if Docker runs, else in this process.
 * {@code -Dtest.broker=container} or {@code embedded} allows only the one.
 */
public final class TestKafka {
  /** Of the same version as the embedded broker. */
  public static final String IMAGE = "apache/kafka:" + AppInfoParser.getVersion();

  private static String servers;

  private TestKafka() {}

  public static synchronized String bootstrapServers() {
    if (servers == null) {
      String choice = System.getProperty("test.broker", "auto");
      servers =
          switch (choice) {
            case "container" -> inContainer();
            case "embedded" -> inProcess();
            case "auto" -> inContainerIfPossible().orElseGet(TestKafka::inProcess);
            default -> throw new IllegalArgumentException("test.broker cannot be " + choice);
          };
    }
    return servers;
  }

  private static String inContainer() {
    KafkaContainer container = new KafkaContainer(IMAGE).withStartupTimeout(Duration.ofMinutes(3));
    BrokerProperties.QUICK.forEach(
        (name, value) ->
            container.addEnv("KAFKA_" + name.toUpperCase(Locale.ROOT).replace('.', '_'), value));
    container.addEnv("KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS", "1");
    container.start();
    return container.getBootstrapServers();
  }

  private static Optional<String> inContainerIfPossible() {
    try {
      if (!hasTraceOfDocker() || !DockerClientFactory.instance().isDockerAvailable()) {
        return Optional.empty();
      }
      return Optional.of(inContainer());
    } catch (RuntimeException e) {
      System.err.println("Using the embedded broker, as " + IMAGE + " did not start: " + e);
      return Optional.empty();
    }
  }

  /** Testcontainers takes seconds to conclude that there is no Docker; this takes no time. */
  private static boolean hasTraceOfDocker() {
    String home = System.getProperty("user.home");
    return System.getenv("DOCKER_HOST") != null
        || System.getProperty("os.name").startsWith("Windows")
        || Stream.of(
                "/var/run/docker.sock",
                System.getenv("XDG_RUNTIME_DIR") + "/docker.sock",
                home + "/.docker/run/docker.sock",
                home + "/.docker/desktop/docker.sock",
                home + "/.testcontainers.properties")
            .anyMatch(path -> Files.exists(Path.of(path)));
  }

  private static String inProcess() {
    LocalBroker broker = LocalBroker.start(0);
    Runtime.getRuntime().addShutdownHook(new Thread(broker::close));
    return broker.bootstrapServers();
  }
}
