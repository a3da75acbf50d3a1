package io.panelmix.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.SamplingListener;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.summary.Summary;
import java.time.Duration;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;

/**
 * The meters of one worker. Safe for many threads. Every tag is a constant of this program, so no
 * input can add a time series. Outcomes start at 0, so that Prometheus sees their first increase.
 */
public final class Metrics extends ProcessMetrics {
  private static final String SUMMARY = "summary";
  private static final String TOMBSTONE = "tombstone";
  private static final String NO_GUARANTEE = "none";

  private final SamplerMeters sampler = new SamplerMeters(registry);
  private final ResultMeters results = new ResultMeters(registry);
  private final Counter committed = transactions("committed");
  private final Counter failed = transactions("failed");
  private final Counter cancelled =
      Counter.builder("panelmix.cancelled")
          .description("Computations given up for a lost partition or a shutdown")
          .register(registry);
  private final Timer latency =
      Timer.builder("panelmix.latency")
          .description("Time from a record's Kafka timestamp to the commit of its result")
          .serviceLevelObjectives(Buckets.seconds(-2, 4))
          .register(registry);

  /** A quantity that the worker is asked for at each scrape. */
  public enum Level {
    LAG("lag.records", "Records of the assigned partitions that have no committed result yet"),
    ASSIGNED_PARTITIONS("assigned.partitions", "Partitions that this worker owns"),
    RUNNING_SNAPSHOTS("running.snapshots", "Snapshots being computed"),
    WAITING_FOR_REGISTRY("registry.waiting.partitions", "Partitions held up by the registry"),
    WAITING_FOR_LINEAGES("lineage.waiting.partitions", "Partitions held up by the state topic"),
    RESERVED_MEMORY("reserved.memory.bytes", "Heap set aside for the running snapshots");

    private final String meter;
    private final String description;

    Level(String meter, String description) {
      this.meter = "panelmix." + meter;
      this.description = description;
    }
  }

  /** Something that is counted. */
  public enum Event {
    LATE("late", "Snapshots and tombstones that were older than their panel's current one"),
    LOST_OFFSET("lost.offsets", "Offsets of the snapshots topic that were removed unread"),
    LINEAGE_CONFLICT(
        "lineage.conflicts",
        "Partitions that went back because another changed one of their panels first"),
    MODEL_OMITTED(
        "models.omitted", "Models and their deletions that were asked for but not published");

    private final String meter;
    private final String description;

    Event(String meter, String description) {
      this.meter = "panelmix." + meter;
      this.description = description;
    }
  }

  /** The meters of one Kafka client. Close it with the client. */
  public interface Binding extends AutoCloseable {
    @Override
    void close();
  }

  public Metrics() {

    for (Guarantee guarantee : Guarantee.values()) {
      snapshots(SUMMARY, guarantee.name());
    }
    for (DeadLetterKind kind : DeadLetterKind.values()) {
      deadLetters(kind);
    }
    snapshots(TOMBSTONE, NO_GUARANTEE);
    for (Event event : Event.values()) {
      count(event, 0);
    }
  }

  /** Counts proposals and coalescences as they happen, whether or not the run is published. */
  public SamplingListener listener() {
    return sampler;
  }

  /** A summary was committed, after this long on a compute thread. */
  public void summarized(Summary summary, Duration processing) {
    snapshots(SUMMARY, summary.guarantee().name()).increment();
    results.record(summary, processing);
  }

  /** A dead letter was committed. A skipped snapshot is one of the kind {@code SUPERSEDED}. */
  public void deadLettered(DeadLetterKind kind) {
    deadLetters(kind).increment();
  }

  /** A tombstone was passed on and committed. */
  public void tombstone() {
    snapshots(TOMBSTONE, NO_GUARANTEE).increment();
  }

  /** A negative time, from a producer whose clock is ahead, counts as 0. */
  public void endToEnd(Duration sinceRecordTimestamp) {
    latency.record(sinceRecordTimestamp.isNegative() ? Duration.ZERO : sinceRecordTimestamp);
  }

  public void transaction(boolean wasCommitted) {
    (wasCommitted ? committed : failed).increment();
  }

  public void count(Event event, long times) {
    Counter.builder(event.meter)
        .description(event.description)
        .register(registry)
        .increment((double) times);
  }

  public void workCancelled() {
    cancelled.increment();
  }

  /** Reads a level at each scrape, from the server's thread. */
  public void watch(Level level, LongSupplier value) {
    Gauge.builder(level.meter, value::getAsLong).description(level.description).register(registry);
  }

  public Binding bind(Consumer<?, ?> consumer) {
    return bind(new KafkaClientMetrics(consumer));
  }

  public Binding bind(Producer<?, ?> producer) {
    return bind(new KafkaClientMetrics(producer));
  }

  private Binding bind(KafkaClientMetrics client) {
    client.bindTo(registry);
    return client::close;
  }

  private Counter deadLetters(DeadLetterKind kind) {
    return snapshots(kind.name().toLowerCase(Locale.ROOT), NO_GUARANTEE);
  }

  private Counter snapshots(String outcome, String guarantee) {
    return Counter.builder("panelmix.snapshots")
        .description("Input records whose result was committed")
        .tags("outcome", outcome, "guarantee", guarantee)
        .register(registry);
  }

  private Counter transactions(String result) {
    return Counter.builder("panelmix.transactions")
        .description("Kafka transactions that ended")
        .tag("result", result)
        .register(registry);
  }
}
