package io.panelmix.worker;

import static io.panelmix.worker.TestSnapshots.tiny;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DeadLetterKind;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@code worker} command as an operator runs it, in a heap of 128 MiB. */
@Tag("long")
class WorkerProcessTest {
  private static final String SECRET = "hunter2";

  @TempDir Path folder;
  @AutoClose private final TestStream stream = new TestStream(1);

  @Test
  void refusesHostileRecordsServesItsRoutesLogsJsonAndStopsOnSigterm() throws Exception {
    byte[] huge = new byte[12 << 20];
    byte[] forgedLength = HexFormat.of().parseHex("feffffff0f" + "00".repeat(20));
    stream.send(0, "p", huge);
    stream.send(0, "p", forgedLength);
    stream.send(0, tiny("line\nbreak \033[31m", "1"));
    Map<String, String> settings =
        stream.settings(
            "metrics-port=0",
            "log-level=debug",
            "max-snapshot-size=8m",
            "registry-url=http://127.0.0.1:1",
            "registry-token=" + SECRET,
            "kafka.ssl.key.password=" + SECRET,
            "kafka.some.plugin.secret=" + SECRET);

    try (WorkerProcess worker = WorkerProcess.command(folder, settings)) {
      worker.awaitLog("Summary published");
      int port = events(worker).get(0).get("port").asInt();
      assertThat(get(port, "/healthz").statusCode()).isEqualTo(200);
      TestStream.eventually().until(() -> get(port, "/readyz").statusCode() == 200);
      assertThat(get(port, "/metrics").body())
          .contains("panelmix_snapshots_total{guarantee=\"PERFECT\",outcome=\"summary\"} 1")
          .contains("panelmix_lag_records", "kafka_producer_", "kafka_consumer_")
          .doesNotContain("break", SECRET);
      worker.terminate();

      assertThat(worker.log()).doesNotContain(SECRET, "\033");
      assertThat(events(worker))
          .anyMatch(event -> event.path("kind").asText().equals("OVER_LIMIT"));
    }
    List<DeadLetter> letters = List.copyOf(stream.history().verified().deadLetters().values());
    assertThat(letters)
        .extracting(DeadLetter::getKind)
        .containsExactly(DeadLetterKind.OVER_LIMIT, DeadLetterKind.UNDECODABLE);
    assertThat(letters.get(0).getValue().equals(ByteBuffer.wrap(huge))).isTrue();
  }

  private static List<JsonNode> events(WorkerProcess worker) throws IOException {
    List<JsonNode> events = new ArrayList<>();
    for (String line : worker.log().lines().toList()) {
      events.add(new ObjectMapper().readTree(line));
    }
    return events;
  }

  private static HttpResponse<String> get(int port, String route)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + route)).build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
  }
}
