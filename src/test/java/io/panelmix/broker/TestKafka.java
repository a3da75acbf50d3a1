package io.panelmix.broker;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/** One real broker for the whole test run: in a container if Docker runs, else in this process. */
public final class TestKafka {
  private static final String IMAGE = "apache/kafka:4.1.0";
  private static String servers;

  private TestKafka() {}

  public static synchronized String bootstrapServers() {
    if (servers == null) {
      servers = inContainer().orElseGet(TestKafka::inProcess);
    }
    return servers;
  }

  private static Optional<String> inContainer() {
    try {
      if (!hasTraceOfDocker() || !DockerClientFactory.instance().isDockerAvailable()) {
        return Optional.empty();
      }
      KafkaContainer container =
          new KafkaContainer(IMAGE)
              .withEnv("KAFKA_GROUP_CONSUMER_MIN_HEARTBEAT_INTERVAL_MS", "500")
              .withEnv("KAFKA_GROUP_CONSUMER_HEARTBEAT_INTERVAL_MS", "1000")
              .withEnv("KAFKA_TRANSACTION_ABORT_TIMED_OUT_TRANSACTION_CLEANUP_INTERVAL_MS", "1000");
      container.start();
      return Optional.of(container.getBootstrapServers());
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
