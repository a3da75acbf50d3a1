package io.panelmix.external;

import static io.panelmix.external.Stack.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** A real Apicurio Registry on loopback, which keeps its schemas in memory. */
final class Apicurio implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final int port = Stack.freePort();
  private final HttpServer proxy;
  private final Program server;

  Apicurio(Path folder) throws IOException {
    Path archive = Prerequisites.fetched("apicurio-registry-app-all.tar.gz");
    Program.run("tar", "-xzf", archive.toString(), "-C", folder.toString());
    Path jar;
    try (Stream<Path> files = Files.list(folder)) {
      jar = files.filter(file -> file.toString().endsWith("-runner.jar")).findFirst().orElseThrow();
    }
    proxy = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    proxy.createContext("/", this::forwardUnlessWrite);
    proxy.start();
    server =
        Program.start(
            new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-Xmx512m",
                    "-XX:TieredStopAtLevel=1",
                    "-Dquarkus.http.host=127.0.0.1",
                    "-Dquarkus.http.port=" + port,
                    "-jar",
                    jar.toString())
                .directory(folder.toFile()));
  }

  void awaitReady() {
    eventually(() -> assertThat(server.output()).contains("Listening on"));
    eventually(() -> ask("GET", "/subjects", Map.of()));
  }

  /** Where it speaks Confluent's API. */
  URI url() {
    return URI.create("http://127.0.0.1:" + port + "/apis/ccompat/v6");
  }

  /** The same, behind a proxy that refuses to register. Apicurio's roles need an OIDC server. */
  URI readOnlyUrl() {
    return URI.create("http://localhost:" + proxy.getAddress().getPort());
  }

  /** Registers a text as it is, as an administrator would, and gives its id. */
  int register(String subject, String type, String text) throws IOException, InterruptedException {
    Map<String, String> body = Map.of("schemaType", type, "schema", text);
    return ask("POST", "/subjects/" + subject + "/versions", body).get("id").asInt();
  }

  int versionCount(String subject) throws IOException, InterruptedException {
    return ask("GET", "/subjects/" + subject + "/versions", Map.of()).size();
  }

  /** Apicurio checks nothing by default, where Confluent's registry checks this. */
  void requireBackwardCompatibility() throws IOException, InterruptedException {
    ask("PUT", "/config", Map.of("compatibility", "BACKWARD"));
  }

  private JsonNode ask(String method, String path, Map<String, String> body)
      throws IOException, InterruptedException {
    HttpResponse<byte[]> reply =
        send(method, path, body.isEmpty() ? new byte[0] : JSON.writeValueAsBytes(body));
    JsonNode answer = JSON.readTree(reply.body());
    assertThat(reply.statusCode()).as(answer::toString).isEqualTo(200);
    return answer;
  }

  private HttpResponse<byte[]> send(String method, String path, byte[] body)
      throws IOException, InterruptedException {
    return client.send(
        HttpRequest.newBuilder(URI.create(url() + path))
            .header("Content-Type", MEDIA_TYPE)
            .timeout(Stack.PATIENCE)
            .method(method, BodyPublishers.ofByteArray(body))
            .build(),
        BodyHandlers.ofByteArray());
  }

  private void forwardUnlessWrite(HttpExchange exchange) throws IOException {
    try (exchange) {
      String method = exchange.getRequestMethod();
      URI target = exchange.getRequestURI();
      if (!method.equals("GET") && target.getPath().endsWith("/versions")) {
        exchange.sendResponseHeaders(403, -1);
        return;
      }
      HttpResponse<byte[]> reply =
          send(method, target.toString(), exchange.getRequestBody().readAllBytes());
      exchange.sendResponseHeaders(reply.statusCode(), 0);
      exchange.getResponseBody().write(reply.body());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    proxy.stop(0);
    server.close();
  }
}
