package io.panelmix.external;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A real Prometheus that scrapes its targets every second and evaluates the shipped alerts. */
final class Prometheus {
  private static final String CONFIGURATION =
      """
      global: {scrape_interval: 1s, evaluation_interval: 1s}
      rule_files: ["%s"]
      scrape_configs: [{job_name: panelmix, static_configs: [{targets: %s}]}]
      """;

  private final String address = "127.0.0.1:" + Stack.freePort();
  private final HttpClient client = HttpClient.newHttpClient();

  Prometheus(Stack stack, Path folder, List<String> targets) throws IOException {
    Path rules = Path.of("deploy/prometheus/alerts.yml").toAbsolutePath();
    Path file =
        Files.writeString(
            folder.resolve("prometheus.yml"),
            CONFIGURATION.formatted(rules, new ObjectMapper().valueToTree(targets)));
    stack.start(
        new ProcessBuilder(
            "prometheus",
            "--config.file=" + file,
            "--storage.tsdb.path=" + folder.resolve("data"),
            "--web.listen-address=" + address));
  }

  /** The value of each series that the query gives now, as text. */
  List<String> values(String query) throws IOException, InterruptedException {
    return valuesIn(get("query?query=" + URLEncoder.encode(query, UTF_8)));
  }

  static List<String> valuesIn(JsonNode answer) {
    return answer.findValues("value").stream().map(sample -> sample.get(1).asText()).toList();
  }

  JsonNode rules() throws IOException, InterruptedException {
    ArrayNode rules = new ObjectMapper().createArrayNode();
    get("rules").findValues("rules").forEach(group -> group.forEach(rules::add));
    return rules;
  }

  private JsonNode get(String path) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://" + address + "/api/v1/" + path)).build();
    HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return new ObjectMapper().readTree(response.body()).get("data");
  }
}
