package io.panelmix.external;

import static org.awaitility.Awaitility.await;

import io.panelmix.broker.LocalBroker;
import io.panelmix.cli.Main;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ThrowingRunnable;

/** A broker, and the processes that a test runs beside it, all on loopback. */
final class Stack implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(4);

  private final LocalBroker broker = LocalBroker.start(0);
  private final List<Program> programs = new ArrayList<>();

  String bootstrapServers() {
    return broker.bootstrapServers();
  }

  /** Starts a worker with these variables, as a container would, and waits for it. */
  Program startWorker(Map<String, String> variables) {
    return startCommand("worker", variables, "Worker started");
  }

  /** The same for the stream. */
  Program startStream(Map<String, String> variables) {
    return startCommand("stream", variables, "Stream running");
  }

  private Program startCommand(String name, Map<String, String> variables, String started) {
    ProcessBuilder command = Program.java("-Xmx512m", Main.class, name);
    command.environment().putAll(variables);
    command.environment().put("PANELMIX_BOOTSTRAP_SERVERS", bootstrapServers());
    Program program = start(command);
    await().atMost(PATIENCE).until(program::output, log -> log.contains(started));
    return program;
  }

  Program start(ProcessBuilder command) {
    Program program = Program.start(command);
    programs.add(program);
    return program;
  }

  static void eventually(ThrowingRunnable check) {
    await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofSeconds(1))
        .ignoreExceptionsInstanceOf(IOException.class)
        .untilAsserted(check);
  }

  static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    programs.forEach(Program::close);
    broker.close();
  }
}
