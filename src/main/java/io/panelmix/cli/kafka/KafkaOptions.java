package io.panelmix.cli.kafka;

import io.panelmix.panel.InvalidInputException;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.SettingSources;
import io.panelmix.worker.config.WorkerConfig;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A flag for each setting that a command uses. Flags outrank the environment, and it the file. */
final class KafkaOptions {
  private static final List<ConfigKey<?>> OF_EVERY_CLIENT =
      Stream.concat(
              Stream.of(ConfigKey.BOOTSTRAP_SERVERS, ConfigKey.CONNECT_TIMEOUT),
              ConfigKey.registry().stream())
          .toList();

  private final Map<String, OptionSpec> flags = new HashMap<>();
  private final List<ConfigKey<?>> settings;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A properties file of settings, and of Kafka properties after 'kafka.'.")
  private @Nullable Path file;

  @Option(
      names = {"-X", "--kafka"},
      paramLabel = "NAME=VALUE",
      description = "A property for Kafka's clients. Keep secrets in the file or the environment.")
  private List<String> properties = new ArrayList<>();

  private KafkaOptions(List<ConfigKey<?>> settings) {
    this.settings = settings;
  }

  static KafkaOptions ofWorker() {
    return new KafkaOptions(ConfigKey.all());
  }

  static KafkaOptions ofClient(ConfigKey<?>... own) {
    return new KafkaOptions(Stream.concat(OF_EVERY_CLIENT.stream(), Stream.of(own)).toList());
  }

  @Spec
  void addFlags(CommandSpec spec) {
    for (ConfigKey<?> setting : settings) {
      OptionSpec flag =
          OptionSpec.builder("--" + setting.name())
              .type(String.class)
              .paramLabel("VALUE")
              .arity(setting.isSwitch() ? "0..1" : "1")
              .fallbackValue("true")
              .description(setting.description())
              .build();
      flags.put(setting.name(), flag);
      spec.addOption(flag);
    }
  }

  WorkerConfig configuration() {
    Map<String, String> values = new HashMap<>();
    if (file != null) {
      values.putAll(SettingSources.ofFile(file));
    }
    values.putAll(SettingSources.ofEnvironment(System.getenv(), settings));
    flags.forEach((name, flag) -> flag.stringValues().forEach(given -> values.put(name, given)));
    for (String property : properties) {
      int equals = property.indexOf('=');
      if (equals < 1) {
        throw new InvalidInputException("-X takes NAME=VALUE, as in -X security.protocol=SSL");
      }
      values.put(
          WorkerConfig.KAFKA_PREFIX + property.substring(0, equals),
          property.substring(equals + 1));
    }
    return WorkerConfig.of(values, settings);
  }
}
