package io.panelmix.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** A worker in a light JVM of its own, with a folder for its settings, log and tripwires. */
final class WorkerProcess implements AutoCloseable {
  static final String SETTINGS = "worker.properties";

  private static final List<String> LIGHT =
      List.of(
          "-Xmx128m",
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-Dtest.log=INFO",
          "-Dtest.kafka.log=WARN");

  private final Path folder;
  private final Process process;

  private WorkerProcess(Path parent, Map<String, String> settings, List<String> arguments)
      throws IOException {
    folder = Files.createTempDirectory(parent, "worker");
    Properties properties = new Properties();
    properties.putAll(settings);
    try (Writer out = Files.newBufferedWriter(folder.resolve(SETTINGS))) {
      properties.store(out, null);
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", absoluteClassPath()));
    command.addAll(arguments);
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
  }

  static WorkerProcess faulty(Path parent, Map<String, String> settings) throws IOException {
    return new WorkerProcess(parent, settings, with(LIGHT, FaultyWorker.class.getName()));
  }

  /** The {@code worker} command itself. */
  static WorkerProcess command(Path parent, Map<String, String> settings) throws IOException {
    return new WorkerProcess(
        parent, settings, with(LIGHT, "io.panelmix.cli.Main", "worker", "--config", SETTINGS));
  }

  Tripwire tripwire(String point) {
    return Tripwire.at(folder, point);
  }

  String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }

  WorkerProcess awaitLog(String text) {
    TestStream.eventually().alias(text).until(() -> log().contains(text));
    return this;
  }

  boolean isAlive() {
    return process.isAlive();
  }

  void signal(String name) throws IOException, InterruptedException {
    String kill = "kill -" + name + " " + process.pid();
    assertThat(new ProcessBuilder("sh", "-c", kill).start().waitFor()).isZero();
  }

  /** Sends SIGTERM and waits for an orderly exit. */
  void terminate() throws IOException, InterruptedException {
    process.destroy();
    assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    assertThat(log()).contains("Worker stopped");
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private static List<String> with(List<String> first, String... rest) {
    List<String> all = new ArrayList<>(first);
    all.addAll(List.of(rest));
    return all;
  }

  private static String absoluteClassPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(entry -> new File(entry).getAbsolutePath())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
