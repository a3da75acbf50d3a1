package io.panelmix.cli;

import io.panelmix.analysis.Settings;
import io.panelmix.avro.Snapshot;
import io.panelmix.broker.LocalBroker;
import io.panelmix.cli.console.Logging;
import io.panelmix.cli.console.Progress;
import io.panelmix.cli.console.StopSignal;
import io.panelmix.cli.console.SummaryPrinter;
import io.panelmix.cli.kafka.BrokerCommand;
import io.panelmix.cli.kafka.KafkaCommand;
import io.panelmix.cli.options.Input;
import io.panelmix.cli.options.InputOptions;
import io.panelmix.cli.options.SettingsOptions;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.schema.ClusteringSummaryV2;
import io.panelmix.schema.DeadLetter;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.stream.config.StreamSettings;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The whole pipeline in one process, on a broker that is thrown away afterwards. */
@Command(
    name = "demo",
    description = "Start a broker and a worker, send them panels, and print the summaries.")
final class DemoCommand extends KafkaCommand {
  /** The limits that guard a shared worker would only get in the way of one's own files. */
  private static final Map<ConfigKey<?>, String> SETTINGS =
      Map.of(
          ConfigKey.PARTITIONS, "1",
          ConfigKey.CONNECT_TIMEOUT, "2m",
          ConfigKey.SHUTDOWN_GRACE, "4s",
          ConfigKey.MAX_SNAPSHOT_SIZE, "60m",
          ConfigKey.MAX_SERIES, Integer.toString(Panel.MAX_SERIES),
          ConfigKey.MAX_DRAWS, Integer.toString(Integer.MAX_VALUE),
          ConfigKey.MAX_BUDGET, "10000");

  @Parameters(
      paramLabel = "FILE",
      description = "Panels. Default: bundled samples, one of them with a later snapshot.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--events",
      description = "Show the stream instead: simulated customers' events become live segments.")
  private boolean events;

  @Spec private CommandSpec spec;
  @Mixin private SummaryPrinter printer;
  @Mixin private SettingsOptions settings;
  @Mixin private InputOptions input;

  @Override
  protected int execute() {
    if (events) {
      return showEvents();
    }
    List<Snapshot> snapshots = files.isEmpty() ? samples() : readFiles();
    Logging.forDemo();
    note("Starting a Kafka broker and a worker.");
    try (StopSignal stop = new StopSignal(BrokerCommand.GRACE);
        LocalBroker broker = LocalBroker.start(0)) {
      return run(configuration(broker.bootstrapServers(), Map.of()), snapshots, stop);
    }
  }

  /** One snapshot at a time, so that each has every core and the output keeps their order. */
  private int run(WorkerConfig configuration, List<Snapshot> snapshots, StopSignal stop) {
    int code = 0;
    try (KafkaConnection connection = KafkaConnection.connect(configuration);
        LocalPipeline pipeline = new LocalPipeline(connection, configuration)) {
      for (Snapshot snapshot : snapshots) {
        SpecificRecord answer;
        try (Progress progress = Progress.on(err())) {
          answer = pipeline.exchange(snapshot, progress, stop::isRaised).orElse(null);
        }
        if (answer instanceof ClusteringSummaryV2 summary) {
          printer.print(summary, out());
        } else if (answer instanceof DeadLetter letter) {
          note("panelmix: " + snapshot.panelId() + " was dead-lettered: " + letter.getReason());
          code = code == 0 ? exitCode(letter) : code;
        } else {
          return Failures.FAILURE;
        }
      }
    }
    return code;
  }

  private int showEvents() {
    boolean aboutFiles =
        Stream.of("printer", "input")
            .flatMap(mixin -> Objects.requireNonNull(spec.mixins().get(mixin)).options().stream())
            .anyMatch(
                flag -> spec.commandLine().getParseResult().hasMatchedOption(flag.longestName()));
    if (aboutFiles
        || !files.isEmpty()
        || !settings.added().files().isEmpty()
        || !settings.added().ownCovariates().isEmpty()) {
      throw new InvalidInputException(
          "--events simulates its own customers, so it takes no FILE, no flag about files, and no --json");
    }
    Settings model =
        settings.over(Settings.defaults(), SimulatedShop.STATES).toBuilder().threads(1).build();
    Logging.forDemo();
    note("Starting a Kafka broker, a worker and the stream.");
    try (StopSignal stop = new StopSignal(BrokerCommand.GRACE);
        LocalBroker broker = LocalBroker.start(0);
        TemporaryFolder stores = new TemporaryFolder()) {
      Map<ConfigKey<?>, String> more = new HashMap<>(EventsDemo.SETTINGS);
      more.put(StreamKeys.STATE_DIR, stores.path().toString());
      WorkerConfig configuration = configuration(broker.bootstrapServers(), more);
      try (KafkaConnection connection = KafkaConnection.connect(configuration);
          LocalPipeline worker = new LocalPipeline(connection, configuration);
          LocalStream stream =
              new LocalStream(connection, new StreamSettings(configuration, states -> model));
          SimulatedShop shop = new SimulatedShop(configuration)) {
        return new EventsDemo(shop, stream, worker, out(), stop::isRaised).run()
            ? 0
            : Failures.FAILURE;
      }
    }
  }

  private List<Snapshot> samples() {
    if (!settings.added().files().isEmpty() || !settings.added().ownCovariates().isEmpty()) {
      throw new InvalidInputException(
          "--channel, --covariates, --cluster-on and --describe need a FILE; the bundled samples have none");
    }
    return List.of(
        snapshot("small", "1", input.loadSample("small.csv")),
        snapshot("small", "2", input.loadSample("small-later.csv")),
        snapshot("large", "1", input.loadSample("large.csv.gz")));
  }

  /** Two tables of one name are two panels, so the later one goes by its path. */
  private List<Snapshot> readFiles() {
    Set<String> names = new HashSet<>();
    List<Snapshot> snapshots = new ArrayList<>();
    for (Path file : files) {
      Input read = input.load(file, settings.added());
      boolean clashes = !names.add(read.name()) && read.snapshotId().isEmpty();
      snapshots.add(snapshot(clashes ? file.toString() : read.name(), read.snapshotId(), read));
    }
    return snapshots;
  }

  private Snapshot snapshot(String panelId, String snapshotId, Input read) {
    return new Snapshot(panelId, snapshotId, read.time(), read.panel(), settings.over(read), false);
  }

  private WorkerConfig configuration(String servers, Map<ConfigKey<?>, String> more) {
    Map<String, String> values = new HashMap<>();
    SETTINGS.forEach((setting, value) -> values.put(setting.name(), value));
    more.forEach((setting, value) -> values.put(setting.name(), value));
    values.put(ConfigKey.BOOTSTRAP_SERVERS.name(), servers);
    settings.threads().ifPresent(count -> values.put(ConfigKey.THREADS.name(), count.toString()));
    settings
        .timeLimit()
        .ifPresent(limit -> values.put(ConfigKey.TIME_LIMIT.name(), limit.toMillis() + "ms"));
    return WorkerConfig.of(values, StreamKeys.all());
  }

  private static int exitCode(DeadLetter letter) {
    return switch (letter.getKind()) {
      case UNDECODABLE, INVALID, OVER_LIMIT -> Failures.BAD_INPUT;
      case OUT_OF_REACH -> Failures.OUT_OF_REACH;
      case TIME_LIMIT, CRASHED, SUPERSEDED, FAILED -> Failures.FAILURE;
    };
  }
}
