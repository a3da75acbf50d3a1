package io.panelmix.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.avro.Schema;

/** The routes of a schema registry that Avro clients use, on loopback. */
public final class FakeRegistry implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpServer server;
  private final CopyOnWriteArrayList<Schema> schemas = new CopyOnWriteArrayList<>();
  private final Set<List<Object>> registered = ConcurrentHashMap.newKeySet();
  private final Queue<Answer> scripted = new ConcurrentLinkedQueue<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final Map<String, String> required = new ConcurrentHashMap<>();
  private final Map<String, List<String>> byHand = new ConcurrentHashMap<>();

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
    require("Authorization", header);
  }

  void require(String name, String value) {
    required.compute(name, (same, old) -> value);
  }

  /** Registers a text as an administrator would. The subject then refuses every other text. */
  void addByHand(String subject, String text) {
    add(new Schema.Parser().parse(text));
    byHand.computeIfAbsent(subject, name -> new CopyOnWriteArrayList<>()).add(text);
  }

  /** Registers a schema, and gives its GUID as Confluent's serializers put it in a header. */
  public byte[] guidHeader(Schema schema) {
    return ByteBuffer.allocate(17).put((byte) 1).putLong(-1).putLong(add(schema)).array();
  }

  /** The method and path of each request so far. */
  public List<String> requests() {
    return requests;
  }

  public int add(Schema schema) {
    schemas.addIfAbsent(schema);
    return schemas.indexOf(schema) + 1;
  }

  /** Gives this answer to the next requests, whatever they are. */
  public void answer(int times, int status, String body) {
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
      requests.add(exchange.getRequestMethod() + " " + exchange.getRequestURI());
      Answer answer = scripted.isEmpty() ? route(exchange) : scripted.remove();
      exchange.sendResponseHeaders(answer.status(), 0);
      exchange.getResponseBody().write(answer.body().getBytes(UTF_8));
    }
  }

  private Answer route(HttpExchange exchange) throws IOException {
    if (required.keySet().stream()
        .anyMatch(
            name -> !required.get(name).equals(exchange.getRequestHeaders().getFirst(name)))) {
      return error(401, 401, "Unauthorized");
    }
    String[] path = exchange.getRequestURI().getPath().split("/", -1);
    if (path[1].equals("schemas")) {
      long id =
          path[2].equals("guids")
              ? UUID.fromString(path[3]).getLeastSignificantBits()
              : Integer.parseInt(path[3]);
      return id < 1 || id > schemas.size()
          ? error(404, 40403, "Schema " + id + " not found")
          : json(200, Map.of("schema", schemas.get((int) id - 1).toString()));
    }
    if (exchange.getRequestMethod().equals("GET")) {
      List<String> texts = byHand.getOrDefault(path[2], List.of());
      if (path.length == 4) {
        return new Answer(200, IntStream.rangeClosed(1, texts.size()).boxed().toList().toString());
      }
      String version = texts.get(Integer.parseInt(path[4]) - 1);
      return json(200, Map.of("schema", version, "id", add(new Schema.Parser().parse(version))));
    }
    if (byHand.containsKey(path[2])) {
      return path.length == 4 ? error(403, 403, "Forbidden") : error(404, 40403, "Not found");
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
