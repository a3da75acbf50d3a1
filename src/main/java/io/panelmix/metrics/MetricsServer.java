package io.panelmix.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/** Serves {@code /metrics}, {@code /healthz} (liveness) and {@code /readyz} (readiness). */
public final class MetricsServer implements AutoCloseable {
  private static final String PLAIN = "text/plain; charset=utf-8";
  private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";

  private final HttpServer server;
  private final ProcessMetrics metrics;
  private final BooleanSupplier live;
  private final BooleanSupplier ready;

  /** A thread for each request, so that stalled clients cannot make a probe fail. */
  private final ExecutorService threads = Executors.newCachedThreadPool(MetricsServer::daemon);

  private MetricsServer(
      HttpServer server, ProcessMetrics metrics, BooleanSupplier live, BooleanSupplier ready) {
    this.server = server;
    this.metrics = metrics;
    this.live = live;
    this.ready = ready;
  }

  /**
   * Starts serving; port 0 picks a free one.
   *
   * @throws UncheckedIOException if the address cannot be bound; the message names it
   */
  public static MetricsServer start(
      InetSocketAddress address,
      ProcessMetrics metrics,
      BooleanSupplier live,
      BooleanSupplier ready) {
    MetricsServer started = new MetricsServer(bind(address), metrics, live, ready);
    started.server.createContext("/", started::handle);
    started.server.setExecutor(started.threads);
    started.server.start();
    return started;
  }

  public int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private static HttpServer bind(InetSocketAddress address) {
    try {
      return HttpServer.create(address, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot serve metrics on %s:%s: %s"
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (!exchange.getRequestMethod().matches("GET|HEAD")) {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD");
        reply(exchange, 405, PLAIN, "use GET\n");
        return;
      }
      switch (exchange.getRequestURI().getPath()) {
        case "/metrics" -> reply(exchange, 200, PROMETHEUS, metrics.scrape());
        case "/healthz" -> probe(exchange, live.getAsBoolean(), "live\n");
        case "/readyz" -> probe(exchange, ready.getAsBoolean(), "ready\n");
        default -> reply(exchange, 404, PLAIN, "try /metrics, /healthz or /readyz\n");
      }
    }
  }

  private static void probe(HttpExchange exchange, boolean holds, String word) throws IOException {
    reply(exchange, holds ? 200 : 503, PLAIN, holds ? word : "not " + word);
  }

  private static void reply(HttpExchange exchange, int status, String type, String text)
      throws IOException {
    byte[] body = text.getBytes(UTF_8);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.sendResponseHeaders(status, head ? -1 : body.length);
    if (!head) {
      exchange.getResponseBody().write(body);
    }
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "panelmix-metrics");
    thread.setDaemon(true);
    return thread;
  }
}
