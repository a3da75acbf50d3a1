package io.panelmix.cli.kafka;

import io.panelmix.analysis.Settings;
import io.panelmix.cli.console.Logging;
import io.panelmix.cli.console.StopSignal;
import io.panelmix.cli.options.SettingsOptions;
import io.panelmix.metrics.MetricsServer;
import io.panelmix.metrics.ProcessMetrics;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.stream.EventStream;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.stream.config.StreamSettings;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Runs an instance of the stream until it is stopped. */
@Command(
    name = "stream",
    description =
        "Turn events on Kafka into snapshots for a worker, and into a live segment for each entity.",
    modelTransformer = StreamCommand.OwnFlags.class,
    footer = {
      "%nAn event has any key, and is Avro or JSON:",
      "  {\"entity\": \"c17\", \"time\": \"2031-05-17T09:30:00Z\", \"state\": \"browse\"}",
      "To forget an entity, send {\"entity\": \"c17\", \"forget\": true}, or a tombstone with its id as the key.",
      "Assignments begin once a 'panelmix worker' has answered the first snapshot. Read them, and the snapshots, with isolation.level=read_committed.",
      "Each flag that takes a VALUE is also a key of the --config file, and a variable: PANELMIX_PANEL_ID."
    })
public final class StreamCommand extends KafkaCommand {
  /** More would be idle under the default number of partitions, and each has clients of its own. */
  private static final int MOST_DEFAULT_THREADS = 4;

  @Mixin
  private KafkaOptions kafka =
      KafkaOptions.ofClient(
          Stream.concat(
                  StreamKeys.all().stream(),
                  Stream.of(
                      ConfigKey.SNAPSHOTS_TOPIC,
                      ConfigKey.MODELS_TOPIC,
                      ConfigKey.DEAD_LETTERS_TOPIC,
                      ConfigKey.CREATE_TOPICS,
                      ConfigKey.PARTITIONS,
                      ConfigKey.FRAMING,
                      ConfigKey.SCHEMA_FOLDER,
                      ConfigKey.MAX_SNAPSHOT_SIZE,
                      ConfigKey.SHUTDOWN_GRACE,
                      ConfigKey.METRICS_PORT,
                      ConfigKey.METRICS_HOST,
                      ConfigKey.LOG_FORMAT,
                      ConfigKey.LOG_LEVEL))
              .toArray(ConfigKey<?>[]::new));

  @Mixin private SettingsOptions model;

  /** Leaves out the flags of {@code run} that need a file, or that only a worker can heed. */
  static final class OwnFlags implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      for (String flag :
          List.of("--channel", "--covariates", "--cluster-on", "--describe", "--time-limit")) {
        command.remove(command.findOption(flag));
      }
      OptionSpec threads = command.findOption("--threads");
      return command
          .remove(threads)
          .addOption(
              threads.toBuilder()
                  .description(
                      "Threads for this instance's tasks. Default: one for each core, up to "
                          + MOST_DEFAULT_THREADS
                          + ".")
                  .build());
    }
  }

  @Override
  protected int execute() {
    WorkerConfig configuration = kafka.configuration();
    StreamSettings settings =
        new StreamSettings(configuration, states -> modelOver(states, configuration));
    Logging.forWorker(configuration);
    try (StopSignal stop = new StopSignal(configuration.get(ConfigKey.SHUTDOWN_GRACE));
        ProcessMetrics metrics = new ProcessMetrics()) {
      EventStream stream = new EventStream(settings, metrics.registry());
      MetricsServer server =
          WorkerCommand.serve(configuration, metrics, stream::isLive, stream::isReady);
      try (server) {
        stream.run(stop::isRaised);
      }
    }
    return 0;
  }

  /** Settings that no snapshot could meet are refused here, and not by dead letters. */
  private Settings modelOver(List<String> declared, WorkerConfig configuration) {
    int threads =
        configuration
            .find(ConfigKey.THREADS)
            .orElse(Math.min(MOST_DEFAULT_THREADS, configuration.threads()));
    Settings base = Settings.builder().threads(threads).build();

    List<String> states = declared.isEmpty() ? List.of(StreamSettings.POOLED) : declared;
    Settings settings;
    try {
      settings = model.over(base, states);
    } catch (InvalidInputException e) {
      if (declared.isEmpty() && String.valueOf(e.getMessage()).contains("matrix")) {
        throw new InvalidInputException(
            "give gamma as a number, or give --states, which says what the rows and columns of its matrix are",
            e);
      }
      throw e;
    }
    ModelRows.check(Panel.builder(states).addValues("any", 0, 0).build(), settings.model());
    return settings;
  }
}
