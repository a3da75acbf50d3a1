package io.panelmix.stream;

import static io.panelmix.worker.TestStream.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code stream} command in a light JVM of its own, seen through its log and its routes. */
final class StreamProcess implements AutoCloseable {
  private static final Pattern PORT = Pattern.compile("Serving .* port=\"(\\d+)\"");

  private final Path log;
  private final Process process;

  StreamProcess(Path parent, Map<String, String> settings, String... flags) throws IOException {
    Path folder = Files.createTempDirectory(parent, "process");
    log = folder.resolve("log");
    Path file =
        Files.write(
            folder.resolve("stream.properties"),
            settings.entrySet().stream().map(Object::toString).toList());
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx192m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                "io.panelmix.cli.Main",
                "stream",
                "--log-format",
                "text",
                "--config",
                file.toString()));
    command.addAll(List.of(flags));
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  StreamProcess awaitReady() {
    eventually().until(() -> get("/readyz").equals("ready\n"));
    return this;
  }

  /** NaN until it is served. */
  double meter(String name) {
    String start = "panelmix_stream_" + name + " ";
    return get("/metrics")
        .lines()
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(start.length())))
        .findAny()
        .orElse(Double.NaN);
  }

  /** Sends SIGTERM and waits for an orderly exit. */
  void terminate() throws IOException, InterruptedException {
    process.destroy();
    assertThat(awaitExit()).contains("Stream stopped");
  }

  /** Returns the log. */
  String awaitExit() throws IOException, InterruptedException {
    assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    return Files.readString(log);
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  /** Empty if the route does not answer with success. */
  private String get(String route) {
    try {
      String text = Files.readString(log);
      if (!process.isAlive()) {
        throw new IllegalStateException("the stream has ended:\n" + text);
      }
      Matcher port = PORT.matcher(text);
      if (!port.find()) {
        return "";
      }
      try (InputStream body =
          URI.create("http://127.0.0.1:" + port.group(1) + route).toURL().openStream()) {
        return new String(body.readAllBytes(), UTF_8);
      }
    } catch (IOException e) {
      return "";
    }
  }
}
