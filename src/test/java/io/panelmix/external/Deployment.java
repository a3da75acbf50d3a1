package io.panelmix.external;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads the shipped deployment files. */
final class Deployment {
  private static final Pattern ASSIGNMENT = Pattern.compile("(PANELMIX_\\w+)=(\\S+)");

  private Deployment() {}

  static JsonNode yaml(String file) throws IOException {
    return new YAMLMapper().readTree(new File(file));
  }

  static String composeImage(String service) throws IOException {
    return yaml("docker-compose.yml").at("/services/" + service + "/image").asText();
  }

  static Map<String, String> composeVariables(String service) throws IOException {
    return yaml("docker-compose.yml")
        .at("/services/" + service + "/environment")
        .properties()
        .stream()
        .collect(toMap(Map.Entry::getKey, entry -> entry.getValue().asText()));
  }

  /** The worker's variables that a Dockerfile or an env file sets. */
  static Map<String, String> variablesIn(String file) throws IOException {
    return ASSIGNMENT
        .matcher(Files.readString(Path.of(file)))
        .results()
        .collect(toMap(match -> match.group(1), match -> match.group(2)));
  }
}
