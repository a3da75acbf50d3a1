package io.panelmix.worker.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.panel.InvalidInputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;

/** Reads settings, under the names that {@link WorkerConfig#of} takes. */
public final class SettingSources {
  private static final String KAFKA_VARIABLES = ConfigKey.VARIABLE_PREFIX + "KAFKA_";
  private static final String BYTE_ORDER_MARK = "^\\x{FEFF}";

  private SettingSources() {}

  /** From a Java properties file in UTF-8. Dots may stand for the dashes of a name. */
  public static Map<String, String> ofFile(Path file) {
    Properties properties = new Properties();
    try {
      String content = new String(Files.readAllBytes(file), UTF_8);
      properties.load(new StringReader(content.replaceFirst(BYTE_ORDER_MARK, "")));
    } catch (IOException | IllegalArgumentException e) {
      String cause = Files.exists(file) ? e.getMessage() : "there is no such file";
      throw new InvalidInputException("cannot read the settings in " + file + ": " + cause, e);
    }
    Map<String, String> values = new HashMap<>();
    for (String key : properties.stringPropertyNames()) {
      String name = key.startsWith(WorkerConfig.KAFKA_PREFIX) ? key : key.replace('.', '-');
      values.put(name, properties.getProperty(key));
    }
    return values;
  }

  /** From environment variables. Unknown ones are left alone, since platforms add their own. */
  public static Map<String, String> ofEnvironment(Map<String, String> environment) {
    return ofEnvironment(environment, List.of());
  }

  /** The same for a command with settings of its own. */
  public static Map<String, String> ofEnvironment(
      Map<String, String> environment, List<ConfigKey<?>> own) {
    Map<String, String> values = new HashMap<>();
    environment.forEach(
        (variable, text) -> {
          if (variable.startsWith(KAFKA_VARIABLES)) {
            String name = variable.substring(ConfigKey.VARIABLE_PREFIX.length());
            values.put(name.toLowerCase(Locale.ROOT).replace('_', '.'), text);
          }
        });
    for (ConfigKey<?> setting : Stream.concat(ConfigKey.all().stream(), own.stream()).toList()) {
      values.put(setting.name(), environment.getOrDefault(setting.variable(), ""));
    }
    values.values().removeIf(String::isEmpty);
    return values;
  }
}
