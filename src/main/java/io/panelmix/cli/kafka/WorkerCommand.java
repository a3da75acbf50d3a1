package io.panelmix.cli.kafka;

import io.panelmix.cli.console.Logging;
import io.panelmix.cli.console.StopSignal;
import io.panelmix.metrics.Metrics;
import io.panelmix.metrics.MetricsServer;
import io.panelmix.metrics.ProcessMetrics;
import io.panelmix.worker.Worker;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.net.InetSocketAddress;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Runs a worker until it is stopped. */
@Command(
    name = "worker",
    description = "Cluster the snapshots on Kafka and publish their summaries.",
    footer =
        "%nEach setting is also a key of the --config file, and a variable: PANELMIX_GROUP_ID.")
public final class WorkerCommand extends KafkaCommand {
  @Mixin private KafkaOptions kafka = KafkaOptions.ofWorker();

  @Override
  protected int execute() {
    WorkerConfig configuration = kafka.configuration();
    Logging.forWorker(configuration);
    try (StopSignal stop = new StopSignal(configuration.get(ConfigKey.SHUTDOWN_GRACE));
        Metrics metrics = new Metrics()) {
      Worker worker = new Worker(configuration, metrics, metrics.listener());
      MetricsServer server = serve(configuration, metrics, worker::isLive, worker::isReady);
      try (server) {
        worker.run(stop::isRaised);
      }
    }
    return 0;
  }

  @SuppressWarnings("AddressSelection") // A server binds one address.
  static @Nullable MetricsServer serve(
      WorkerConfig configuration,
      ProcessMetrics metrics,
      BooleanSupplier live,
      BooleanSupplier ready) {
    Integer port = configuration.find(ConfigKey.METRICS_PORT).orElse(null);
    if (port == null) {
      return null;
    }
    String host = configuration.get(ConfigKey.METRICS_HOST);
    MetricsServer server =
        MetricsServer.start(new InetSocketAddress(host, port), metrics, live, ready);
    LoggerFactory.getLogger(WorkerCommand.class)
        .atInfo()
        .addKeyValue("host", host)
        .addKeyValue("port", server.port())
        .log("Serving /metrics, /healthz and /readyz");
    return server;
  }
}
