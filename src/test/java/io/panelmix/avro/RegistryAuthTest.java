package io.panelmix.avro;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.schema.PanelSnapshot;
import io.panelmix.worker.config.WorkerConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Credentials that change while a client lives, given as a worker's settings. */
class RegistryAuthTest {
  @AutoClose private final FakeRegistry registry = new FakeRegistry();
  private final List<String> grants = new CopyOnWriteArrayList<>();
  private volatile String lifetime = "3600";
  private int subjects;

  RegistryAuthTest() throws IOException {}

  @Test
  void aTokenFileIsReadAgainAndItsAbsenceIsAnOutage(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("token"), "first\n");
    WireCodec codec = codec(Map.of("registry-token-file", file.toString()));
    askWith("Bearer first", codec);

    Files.writeString(file, "second");
    askWith("Bearer second", codec);

    Files.delete(file);
    assertThatThrownBy(() -> askWith("Bearer second", codec))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining(file.toString());
  }

  @Test
  void anOauthTokenIsKeptUntilItIsRefusedOrExpires() throws IOException {
    HttpServer provider =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    provider.createContext(
        "/token",
        exchange -> {
          try (exchange) {
            grants.add(
                exchange.getRequestHeaders().getFirst("Authorization")
                    + " "
                    + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            exchange.sendResponseHeaders(lifetime == null ? 400 : 200, 0);
            String body =
                lifetime == null
                    ? "{\"error\": \"invalid_client\"}"
                    : "{\"access_token\": \"t%s\", \"expires_in\": %s}"
                        .formatted(grants.size(), lifetime);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
          }
        });
    provider.start();
    try {
      WireCodec codec =
          codec(
              Map.of(
                  "registry-oauth-url",
                      "http://localhost:" + provider.getAddress().getPort() + "/token",
                  "registry-oauth-scope", "read write",
                  "registry-user", "s6BhdRkqt3",
                  "registry-password", "gX1fBat3bV"));
      askWith("Bearer t1", codec);
      // The client and its header are the example of RFC 6749, section 4.4.2.
      assertThat(grants)
          .containsExactly(
              "Basic czZCaGRSa3F0MzpnWDFmQmF0M2JW grant_type=client_credentials&scope=read+write");

      askWith("Bearer t2", codec);
      lifetime = "0";
      registry.answer(1, 401, "");
      askWith(null, codec);
      assertThat(grants)
          .as("one for the refusal, and one for each of two later requests")
          .hasSize(5);

      lifetime = null;
      assertThatThrownBy(() -> askWith(null, codec))
          .isInstanceOf(RegistryUnavailableException.class)
          .hasMessageContaining("invalid_client")
          .hasMessageNotContaining("gX1fBat3bV");
    } finally {
      provider.stop(0);
    }
  }

  @Test
  void extraHeadersGoWithEveryRequest() {
    registry.require("target-sr-cluster", "lsrc-1");
    registry.require("X-Groups", "a, b");

    askWith(
        "Bearer t",
        codec(
            Map.of(
                "registry-token",
                "t",
                "registry-headers",
                "target-sr-cluster=lsrc-1, X-Groups=a, b")));

    assertThat(registry.requests()).hasSize(3);
    for (String bad : List.of("sesame", "Host=sesame", "X-Key=open\nsesame")) {
      assertThatThrownBy(() -> codec(Map.of("registry-headers", bad)))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageNotContaining("sesame");
    }
  }

  /** Each new subject needs the registry, and fails unless it gets this header. */
  private void askWith(String authorization, WireCodec codec) {
    registry.require(authorization);
    codec.prepare(PanelSnapshot.class, Framing.CONFLUENT, "topic" + subjects++);
  }

  private WireCodec codec(Map<String, String> more) {
    Map<String, String> settings = new HashMap<>(more);
    settings.put("bootstrap-servers", "unused");
    settings.put("registry-url", registry.url().toString());
    return WorkerConfig.of(settings).codec();
  }
}
