package io.panelmix.worker.commit;

import io.panelmix.metrics.Metrics;
import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.OutgoingRecord;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import io.panelmix.worker.lineage.LineageStore;
import io.panelmix.worker.schedule.Batch;
import io.panelmix.worker.schedule.RecordOutcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes in Kafka transactions. Any failure costs the producer: its successor has the same
 * transactional id, and so settles whatever was left open.
 */
public final class Transactions implements Publisher, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Transactions.class);
  private static final int TIMEOUT_MILLIS = 10_000;

  private final Map<String, Object> properties;
  private final Metrics metrics;
  private final LineageStore lineages;
  private final RecordLimits limits;
  private final ModelsTopic models;
  private final int baseTimeout;
  private final TransactionPace pace;
  private @Nullable ProducerSession session;
  private volatile long busyUntil = System.nanoTime();

  public Transactions(KafkaConnection connection, LineageStore lineages, Metrics metrics) {
    WorkerConfig configuration = connection.configuration();
    String id = configuration.get(ConfigKey.GROUP_ID) + "-" + UUID.randomUUID();
    this.metrics = metrics;
    this.lineages = lineages;
    properties = configuration.kafka().producer();
    properties.put("transactional.id", configuration.kafka().transactionalId().orElse(id));
    properties.putIfAbsent("client.id", "panelmix-results");
    properties.putIfAbsent("transaction.timeout.ms", TIMEOUT_MILLIS);
    ProducerConfig parsed = ClientFaults.create(() -> new ProducerConfig(properties));
    baseTimeout = parsed.getInt("transaction.timeout.ms");
    pace = new TransactionPace(baseTimeout);
    limits = new RecordLimits(connection, parsed);
    models = new ModelsTopic(connection, metrics);
  }

  /** Whether a transaction may rightly still be running. */
  public boolean isBusy() {
    return System.nanoTime() - busyUntil < 0;
  }

  @Override
  public void settle() {
    if (session == null) {
      session = new ProducerSession(properties, baseTimeout, metrics);
    }
  }

  @Override
  public long capacity() {
    return pace.capacity();
  }

  @Override
  public Verdict commit(Batch batch, ConsumerGroupMetadata group) {
    if (pace.isUndeliverable(batch)) {
      return Verdict.UNDELIVERABLE;
    }
    List<Runnable> afterwards = new ArrayList<>();
    List<ProducerSession.Send> sends = fit(batch, afterwards);
    ProducerSession producer = sessionFor(batch.bytes());
    long start = System.nanoTime();
    // The records may take the timeout, and then the commit may.
    busyUntil = start + Duration.ofMillis(2L * producer.timeout()).toNanos();
    try {
      if (!producer.commit(batch, sends, group, lineages::mayCommit)) {
        return Verdict.CONFLICT;
      }
    } catch (KafkaException | IllegalStateException e) {
      // The producer throws the latter when a timeout has left it between two states.
      throw failure(e, batch, producer, millisSince(start));
    } finally {
      busyUntil = System.nanoTime();
    }
    pace.committed(batch, millisSince(start));
    afterwards.forEach(Runnable::run);
    return Verdict.COMMITTED;
  }

  @Override
  public void close() {
    if (session != null) {
      session.close();
      session = null;
    }
  }

  private List<ProducerSession.Send> fit(Batch batch, List<Runnable> afterwards) {
    List<ProducerSession.Send> sends = new ArrayList<>();
    for (RecordOutcome outcome : batch.outcomes()) {
      for (OutgoingRecord output : outcome.outputs()) {
        Optional<String> obstacle = models.obstacleTo(output.topic());
        List<ProducerRecord<byte[], byte[]>> records =
            obstacle.isPresent() ? List.of() : limits.fit(output, outcome.source());
        records.forEach(record -> sends.add(new ProducerSession.Send(output, record)));
        if (records.isEmpty()) {
          String cause =
              obstacle.orElse(
                  "its "
                      + output.bytes()
                      + " bytes are past max.message.bytes of the topic "
                      + output.topic());
          afterwards.add(() -> models.omitted(outcome.source(), cause));
        }
      }
    }
    return sends;
  }

  private KafkaException failure(
      RuntimeException fault, Batch batch, ProducerSession producer, long millis) {
    long throttle = producer.throttleMillis();
    close();
    if (models.explains(fault)) {
      // Without its cause, which would end the worker.
      return new KafkaException(ClientFaults.describe(fault));
    }
    if (ClientFaults.isTooLarge(fault)) {
      limits.shrink(batch);
    } else if (millis >= producer.timeout()) {
      pace.timedOut(batch, producer.timeout(), throttle);
      if (throttle > 0) {
        LOG.atWarn()
            .addKeyValue("bytes", batch.bytes())
            .addKeyValue("throttleMillis", throttle)
            .log("A quota held a transaction past its timeout");
      }
    }
    return new KafkaException(fault);
  }

  private ProducerSession sessionFor(long bytes) {
    while (session == null || session.timeout() != pace.timeoutFor(bytes)) {
      close();
      int timeout = pace.timeoutFor(bytes);
      try {
        session = new ProducerSession(properties, timeout, metrics);
      } catch (KafkaException e) {
        if (!ClientFaults.isTimeoutRefused(e) || !pace.refused(timeout)) {
          throw e;
        }
      }
    }
    return session;
  }

  private static long millisSince(long start) {
    return Duration.ofNanos(System.nanoTime() - start).toMillis();
  }
}
