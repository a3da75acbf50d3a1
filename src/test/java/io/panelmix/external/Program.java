package io.panelmix.external;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Another process, with its output kept. Closing it kills it. */
public final class Program implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofMinutes(5);

  private final Path output;
  private final Process process;

  private Program(ProcessBuilder command) throws IOException {
    output = Files.createTempFile("panelmix-", ".log");
    process = command.redirectErrorStream(true).redirectOutput(output.toFile()).start();
  }

  /** A JVM with the tests' class path, tuned to start quickly. */
  public static ProcessBuilder java(String heap, Class<?> main, String... arguments) {
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            heap,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            main.getName());
    command.command().addAll(List.of(arguments));
    return command;
  }

  static Program start(ProcessBuilder command) {
    try {
      return new Program(command);
    } catch (IOException e) {
      throw new UncheckedIOException(command.command().get(0) + " must be installed", e);
    }
  }

  static String run(String... command) {
    return run(new ProcessBuilder(command));
  }

  /** What the command printed. It must exit with 0. */
  public static String run(ProcessBuilder command) {
    return run(command, TIMEOUT);
  }

  static String run(ProcessBuilder command, Duration timeout) {
    try (Program program = start(command)) {
      assertThat(program.succeedsWithin(timeout))
          .withFailMessage(() -> program.describe(command) + ":\n" + program.output())
          .isTrue();
      return program.output();
    }
  }

  /** Whether the command is installed and exits with 0. */
  static boolean succeeds(ProcessBuilder command) {
    try (Program program = start(command)) {
      return program.succeedsWithin(TIMEOUT);
    } catch (UncheckedIOException e) {
      return false;
    }
  }

  /** Closes its standard input, and waits for it to end. */
  void endInput() throws IOException {
    process.getOutputStream().close();
    succeedsWithin(TIMEOUT);
  }

  boolean isAlive() {
    return process.isAlive();
  }

  private boolean succeedsWithin(Duration timeout) {
    try {
      return process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS) && process.exitValue() == 0;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  private String describe(ProcessBuilder command) {
    // A class path would bury the output.
    List<String> words =
        command.command().stream()
            .filter(word -> !word.endsWith(".jar") && word.length() < 200)
            .toList();
    return String.join(" ", words) + (isAlive() ? " did not end" : " failed");
  }

  String output() {
    try {
      return Files.readString(output);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    output.toFile().delete();
  }
}
