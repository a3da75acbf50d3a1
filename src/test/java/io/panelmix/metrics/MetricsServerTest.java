package io.panelmix.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MetricsServerTest {
  private static final InetAddress HOST = InetAddress.getLoopbackAddress();
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  private final Metrics metrics = new Metrics();
  private final AtomicBoolean live = new AtomicBoolean(true);
  private final AtomicBoolean ready = new AtomicBoolean();
  private final MetricsServer server = start(0);

  @AfterEach
  void close() {
    server.close();
    metrics.close();
  }

  @Test
  void probesFollowTheirConditions() throws Exception {
    assertThat(send("GET", "/healthz").statusCode()).isEqualTo(200);
    assertThat(send("GET", "/readyz").statusCode()).isEqualTo(503);
    live.set(false);
    ready.set(true);
    assertThat(send("GET", "/healthz").statusCode()).isEqualTo(503);
    assertThat(send("HEAD", "/readyz").statusCode()).isEqualTo(200);
  }

  @Test
  void servesMetricsAndNothingElse() throws Exception {
    HttpResponse<String> page = send("GET", "/metrics?x=1");
    assertThat(page.headers().firstValue("Content-Type").orElseThrow()).contains("version=0.0.4");
    assertThat(page.body()).contains("panelmix_snapshots_total", "jvm_memory_used_bytes");
    assertThat(send("GET", "/metrics/more").statusCode()).isEqualTo(404);
    assertThat(send("POST", "/metrics").statusCode()).isEqualTo(405);
  }

  @Test
  void aStalledClientDoesNotHoldUpAProbe() throws Exception {
    try (Socket stalled = new Socket(HOST, server.port())) {
      stalled.getOutputStream().write('G');
      assertThat(send("GET", "/healthz").statusCode()).isEqualTo(200);
    }
  }

  @Test
  void aTakenPortIsNamed() {
    assertThatThrownBy(() -> start(server.port()))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining(":" + server.port());
  }

  private MetricsServer start(int port) {
    return MetricsServer.start(new InetSocketAddress(HOST, port), metrics, live::get, ready::get);
  }

  private HttpResponse<String> send(String method, String path)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://localhost:" + server.port() + path))
            .method(method, HttpRequest.BodyPublishers.noBody())
            .timeout(Duration.ofMinutes(1))
            .build();
    return CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
  }
}
