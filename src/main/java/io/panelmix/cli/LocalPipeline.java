package io.panelmix.cli;

import io.panelmix.avro.Snapshot;
import io.panelmix.cli.console.CommandFailure;
import io.panelmix.metrics.Metrics;
import io.panelmix.sampler.SamplingListener;
import io.panelmix.schema.ClusteringSummaryV2;
import io.panelmix.schema.DeadLetter;
import io.panelmix.worker.Worker;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.ResultReader;
import io.panelmix.worker.client.SnapshotSender;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import org.apache.avro.specific.SpecificRecord;

/** A worker in this process, with the clients that send it snapshots and read its answers. */
final class LocalPipeline implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);

  private final Metrics metrics = new Metrics();
  private final SnapshotSender sender;
  private final ResultReader summaries;
  private final ResultReader deadLetters;
  private final CompletableFuture<Void> worker;
  private volatile SamplingListener watcher = SamplingListener.NONE;
  private volatile boolean closing;

  LocalPipeline(KafkaConnection connection, WorkerConfig configuration) {
    connection.prepareTopics();
    SamplingListener relay =
        new SamplingListener() {
          @Override
          public void progress(String phase, long done, long total) {
            watcher.progress(phase, done, total);
          }
        };
    Worker running = new Worker(configuration, metrics, relay);
    sender = new SnapshotSender(connection);
    summaries = ResultReader.open(connection, ConfigKey.SUMMARIES_TOPIC, true);
    deadLetters = ResultReader.open(connection, ConfigKey.DEAD_LETTERS_TOPIC, true);
    worker =
        CompletableFuture.runAsync(
            () -> running.run(() -> closing), work -> new Thread(work, "panelmix-worker").start());
  }

  /** The snapshot's {@link ClusteringSummaryV2} or {@link DeadLetter}; empty if stopped first. */
  Optional<SpecificRecord> exchange(
      Snapshot snapshot, SamplingListener progress, BooleanSupplier stopped) {
    watcher = progress;
    String source = sender.send(snapshot);
    Optional<SpecificRecord> answer = Optional.empty();
    while (answer.isEmpty() && !stopped.getAsBoolean() && !worker.isDone()) {
      answer =
          find(summaries, POLL, source, ClusteringSummaryV2.class)
              .or(() -> find(deadLetters, Duration.ZERO, source, DeadLetter.class));
    }
    return answer;
  }

  /** The summaries and dead letters that have come since this was last asked. */
  List<SpecificRecord> answers() {
    List<SpecificRecord> answers = new ArrayList<>();
    summaries
        .poll(Duration.ZERO)
        .forEach(entry -> answers.add(entry.decode(ClusteringSummaryV2.class)));
    deadLetters.poll(Duration.ZERO).forEach(entry -> answers.add(entry.decode(DeadLetter.class)));
    return answers;
  }

  boolean hasEnded() {
    return worker.isDone();
  }

  /** Stops the worker, and throws its failure if it had one. */
  @Override
  public void close() {
    closing = true;
    try (metrics;
        sender;
        summaries;
        deadLetters) {
      worker.join();
    } catch (CompletionException e) {
      throw new CommandFailure("the worker failed: " + e.getCause(), e);
    }
  }

  private static Optional<SpecificRecord> find(
      ResultReader reader, Duration timeout, String source, Class<? extends SpecificRecord> type) {
    return reader.poll(timeout).stream()
        .filter(entry -> entry.source().equals(source))
        .findFirst()
        .map(entry -> entry.decode(type));
  }
}
