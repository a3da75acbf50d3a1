package io.panelmix.cli;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.panelmix.cli.console.CommandFailure;
import io.panelmix.schema.EntityAssignment;
import io.panelmix.stream.EventStream;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.stream.config.StreamSettings;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.ResultReader;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** An instance of the stream in this process, with a table of its latest assignments. */
final class LocalStream implements AutoCloseable {
  private final Map<String, EntityAssignment> table = new HashMap<>();
  private final ResultReader reader;
  private final CompletableFuture<Void> stream;
  private volatile boolean closing;

  LocalStream(KafkaConnection connection, StreamSettings settings) {
    EventStream running = new EventStream(settings, new SimpleMeterRegistry());
    EventStream.prepareTopics(settings, connection);
    reader = ResultReader.open(connection, StreamKeys.ASSIGNMENTS_TOPIC, true);
    stream =
        CompletableFuture.runAsync(
            () -> running.run(() -> closing), work -> new Thread(work, "panelmix-stream").start());
  }

  /** Adds what arrives within the time to the table, and returns the table. */
  Map<String, EntityAssignment> poll(Duration timeout) {
    for (ResultReader.Entry entry : reader.poll(timeout)) {
      table.compute(
          entry.key(),
          (id, before) -> entry.isTombstone() ? null : entry.decode(EntityAssignment.class));
    }
    return table;
  }

  boolean hasEnded() {
    return stream.isDone();
  }

  /** Stops the stream, and throws its failure if it had one. */
  @Override
  public void close() {
    closing = true;
    try (reader) {
      stream.join();
    } catch (CompletionException e) {
      throw new CommandFailure("the stream failed: " + e.getCause(), e);
    }
  }
}
