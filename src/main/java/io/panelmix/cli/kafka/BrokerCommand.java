package io.panelmix.cli.kafka;

import io.panelmix.broker.LocalBroker;
import io.panelmix.cli.console.Logging;
import io.panelmix.cli.console.StopSignal;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs a local broker until it is stopped. */
@Command(
    name = "broker",
    description = "Run a single-node Kafka on loopback, with the topics made.")
public final class BrokerCommand extends KafkaCommand {
  public static final Duration GRACE = Duration.ofSeconds(30);

  @Option(names = "--port", paramLabel = "P", description = "0 picks a free one. Default: 9092.")
  private int port = 9092;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Keeps the data between runs. Default: a folder that is deleted at the end.")
  private @Nullable Path dataDirectory;

  @Override
  protected int execute() {
    Logging.forBroker();
    try (StopSignal stop = new StopSignal(GRACE);
        LocalBroker broker =
            dataDirectory == null
                ? LocalBroker.start(port)
                : LocalBroker.start(port, dataDirectory, Map.of())) {
      String servers = broker.bootstrapServers();
      try (KafkaConnection connection =
          KafkaConnection.connect(
              WorkerConfig.of(Map.of(ConfigKey.BOOTSTRAP_SERVERS.name(), servers)))) {
        connection.prepareTopics();
      }
      out().println("Kafka is ready at " + servers);
      stop.await();
    }
    return 0;
  }
}
