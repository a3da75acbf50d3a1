package io.panelmix.stream.meter;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.panelmix.metrics.Buckets;
import io.panelmix.model.Model;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The meters of one instance. Safe for many threads. No tag holds a user's text. Counters move as
 * work is done, so work that a fault undoes is counted again.
 */
public final class StreamMeters {
  private static final String PREFIX = "panelmix.stream.";

  /** Twice a model's clusters: during a rescoring, entities are in those of two models. */
  private static final int MOST_SEGMENTS = 2 * Model.MAX_CLUSTERS;

  /** Past the last bucket. A timer counts nanoseconds, which centuries would overflow. */
  private static final long LONGEST_LATENESS = Duration.ofDays(30).toMillis();

  private final MeterRegistry registry;
  private final Map<Count, Counter> counters = new EnumMap<>(Count.class);
  private final Map<Object, Census> shards = new ConcurrentHashMap<>();
  private final Timer lateness;
  private final MultiGauge segmentEntities;
  private final MultiGauge segmentShares;
  private volatile Census census = Census.sum(List.of());
  private volatile double sampleShare = Double.NaN;

  /** What is counted, as a meter and its outcome. */
  public enum Count {
    ACCEPTED("events"),
    LATE("events"),
    DEAD_LETTER("events"),
    OVERTAKEN("events"),
    EXPIRED("removals"),
    FORGOTTEN("removals"),
    PUBLISHED("assignments"),
    HELD_BACK("assignments"),
    SNAPSHOT("snapshots"),
    TOMBSTONE("snapshots"),
    USED("models"),
    UNREADABLE("models");

    private final String meter;

    Count(String meter) {
      this.meter = meter;
    }
  }

  public StreamMeters(MeterRegistry registry) {
    this.registry = registry;
    for (Count count : Count.values()) {
      counters.put(
          count,
          Counter.builder(PREFIX + count.meter)
              .description("The stream's " + count.meter + ", by outcome")
              .tag("outcome", count.name().toLowerCase(Locale.ROOT))
              .register(registry));
    }
    lateness =
        Timer.builder(PREFIX + "lateness")
            .description("How far events out of order lay behind their entity's newest")
            .serviceLevelObjectives(Buckets.seconds(-1, 6))
            .register(registry);
    segmentEntities =
        MultiGauge.builder(PREFIX + "segment.entities")
            .description("Entities last assigned to a cluster")
            .register(registry);
    segmentShares =
        MultiGauge.builder(PREFIX + "segment.share")
            .description("The same, as a share of this instance's assigned entities")
            .register(registry);
    watch("shards", "Shards that this instance owns", shards::size);
    watch("entities", "Entities in them", () -> census.entities());
    watch("assigned.entities", "Those that have an assignment", () -> census.assigned());
    watch("surprising.entities", "Those flagged as surprising", () -> census.surprising());
    watch(
        "surprising.share",
        "The same, as a share of the assigned ones",
        () -> (double) census.surprising() / census.assigned());
    watch("sample.share", "The share of its panel that the last snapshot held", () -> sampleShare);
  }

  public void count(Count count) {
    Objects.requireNonNull(counters.get(count)).increment();
  }

  public void outOfOrder(long millis) {
    lateness.record(Duration.ofMillis(Math.min(millis, LONGEST_LATENESS)));
  }

  public void sampled(double share) {
    sampleShare = share;
  }

  /** Reads a level at each scrape, from the server's thread. */
  public void watch(String name, String description, Supplier<Number> level) {
    Gauge.builder(PREFIX + name, level).description(description).register(registry);
  }

  /** Replaces what a shard last reported; null withdraws it. */
  public synchronized void report(Object shard, @Nullable Census latest) {
    shards.compute(shard, (owner, before) -> latest);
    census = Census.sum(shards.values());
    List<Integer> clusters =
        census.segments().entrySet().stream()
            .sorted(Map.Entry.<Integer, Long>comparingByValue().reversed())
            .limit(MOST_SEGMENTS)
            .map(Map.Entry::getKey)
            .toList();
    segmentEntities.register(rows(clusters, this::entitiesIn));
    segmentShares.register(rows(clusters, cluster -> entitiesIn(cluster) / census.assigned()));
  }

  public int shards() {
    return shards.size();
  }

  private double entitiesIn(int cluster) {
    return (double) census.segments().getOrDefault(cluster, 0L);
  }

  private static List<MultiGauge.Row<?>> rows(List<Integer> clusters, IntToDoubleFunction level) {
    return clusters.stream()
        .<MultiGauge.Row<?>>map(
            cluster ->
                MultiGauge.Row.of(
                    Tags.of("cluster", cluster.toString()), () -> level.applyAsDouble(cluster)))
        .toList();
  }
}
