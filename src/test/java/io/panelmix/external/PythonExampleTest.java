package io.panelmix.external;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.model.Draw;
import io.panelmix.model.GammaPrior;
import io.panelmix.support.Panels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Needs Debian's python3-avro and python3-confluent-kafka. */
@Tag("long")
class PythonExampleTest {
  private static final Path PANEL = Path.of("src/test/resources/reference/small-fixed.csv");
  private static final String PANEL_ID = "wages";
  private static final int DRAWS = 40;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Stack stack = new Stack();

  @AfterEach
  void stop() {
    stack.close();
  }

  @Test
  void singleObjectResultsEqualTheLibrarysEvenWhenSplit() throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", stack.bootstrapServers()))) {
      NewTopic narrow = new NewTopic("panelmix.summaries", 1, (short) 1);
      admin.createTopics(List.of(narrow.configs(Map.of("max.message.bytes", "1500")))).all().get();
    }
    stack.startWorker(Map.of());
    produce("--gamma=1", "--publish-draws");
    produce("--gamma=-1");

    Result expected = expected();
    assertSummary(consume("summaries"), expected);
    assertThat(consume("draws").findValues("labels"))
        .isEqualTo(expected.draws().stream().map(PythonExampleTest::labels).toList());
    JsonNode letter = consume("dead-letters");
    assertThat(letter.get("kind").asText()).isEqualTo("INVALID");
    assertThat(letter.get("value").asText()).startsWith("c301");
  }

  @Test
  void theConfluentFormatWorksBothWays(@TempDir Path folder) throws Exception {
    try (Apicurio registry = new Apicurio(folder)) {
      registry.awaitReady();
      String url = registry.url().toString();
      stack.startWorker(Map.of("PANELMIX_REGISTRY_URL", url, "PANELMIX_FRAMING", "confluent"));
      produce("--gamma=1", "--registry-url=" + url);
      assertSummary(consume("summaries", "--registry-url=" + url), expected());
      assertThat(registry.versionCount("panelmix.summaries-value")).isEqualTo(1);
    }
  }

  private static Result expected() throws IOException {
    return PanelMix.analyze(
        Panels.ofWideLines(Files.readAllLines(PANEL)),
        Settings.builder().gamma(GammaPrior.fixed(1)).draws(DRAWS).build());
  }

  private static void assertSummary(JsonNode summary, Result expected) {
    assertThat(summary.get("panelId").asText()).isEqualTo(PANEL_ID);
    assertThat(summary.get("guarantee").asText()).isEqualTo("PERFECT");
    assertThat(summary.get("logEvidence").asDouble())
        .isEqualTo(expected.summary().evidence().log());
    assertThat(summary.get("assignments"))
        .extracting(JsonNode::asInt)
        .isEqualTo(expected.summary().assignments());
  }

  private static JsonNode labels(Draw draw) {
    return JSON.valueToTree(draw.partition().labels());
  }

  private void produce(String... flags) {
    python(
        "produce.py",
        List.of(PANEL.toString(), "--panel-id=" + PANEL_ID, "--draws=" + DRAWS),
        flags);
  }

  private JsonNode consume(String kind, String... flags) throws IOException {
    String output = python("consume.py", List.of(kind, "--count=1"), flags);
    return JSON.readTree(output.substring(output.indexOf("{\"")));
  }

  private String python(String script, List<String> arguments, String... flags) {
    List<String> command =
        new ArrayList<>(List.of("/usr/bin/python3", "-B", "examples/python/" + script));
    command.add("--bootstrap-servers=" + stack.bootstrapServers());
    command.addAll(arguments);
    command.addAll(List.of(flags));
    return Program.run(new ProcessBuilder(command));
  }
}
