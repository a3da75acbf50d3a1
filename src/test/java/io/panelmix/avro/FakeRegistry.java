package io.panelmix.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.Schema;

/** The three routes of a schema registry that Avro clients use, on loopback. */
public final class FakeRegistry implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpServer server;
  private final CopyOnWriteArrayList<Schema> schemas = new CopyOnWriteArrayList<>();
  private final Set<List<Object>> registered = ConcurrentHashMap.newKeySet();
  private final Queue<Answer> scripted = new ConcurrentLinkedQueue<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private volatile String authorization;

  private record Answer(int status, String body) {}

  public FakeRegistry() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::handle);
    server.start();
  }

  public URI url() {
    return URI.create("http://localhost:" + server.getAddress().getPort());
  }

  /** From now on, requests must have this Authorization header. */
  public void require(String header) {
    authorization = header;
  }

  /** The method and path of each request so far. */
  public List<String> requests() {
    return requests;
  }

  int add(Schema schema) {
    schemas.addIfAbsent(schema);
    return schemas.indexOf(schema) + 1;
  }

  /** Gives this answer to the next requests, whatever they are. */
  void answer(int times, int status, String body) {
    for (int time = 0; time < times; time++) {
      scripted.add(new Answer(status, body));
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      requests.add(exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath());
      Answer answer = scripted.isEmpty() ? route(exchange) : scripted.remove();
      exchange.sendResponseHeaders(answer.status(), 0);
      exchange.getResponseBody().write(answer.body().getBytes(UTF_8));
    }
  }

  private Answer route(HttpExchange exchange) throws IOException {
    String given = exchange.getRequestHeaders().getFirst("Authorization");
    if (authorization != null && !authorization.equals(given)) {
      return error(401, 401, "Unauthorized");
    }
    String[] path = exchange.getRequestURI().getPath().split("/", -1);
    if (path[1].equals("schemas")) {
      int id = Integer.parseInt(path[3]);
      return id < 1 || id > schemas.size()
          ? error(404, 40403, "Schema " + id + " not found")
          : json(200, Map.of("schema", schemas.get(id - 1).toString()));
    }
    String text = JSON.readTree(exchange.getRequestBody()).get("schema").asText();
    Schema schema = new Schema.Parser().parse(text);
    if (path[path.length - 1].equals("versions")) {
      registered.add(List.of(path[2], schema));
    }
    return registered.contains(List.of(path[2], schema))
        ? json(200, Map.of("id", add(schema)))
        : error(404, 40401, "Subject not found");
  }

  private static Answer error(int status, int code, String message) throws IOException {
    return json(status, Map.of("error_code", code, "message", message));
  }

  private static Answer json(int status, Map<String, ?> body) throws IOException {
    return new Answer(status, JSON.writeValueAsString(body));
  }
}
