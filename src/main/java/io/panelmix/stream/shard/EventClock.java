package io.panelmix.stream.shard;

import io.panelmix.stream.config.StreamSettings;
import io.panelmix.stream.format.ShardMessage;
import io.panelmix.stream.format.ShardProgress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/**
 * The event time by which idleness is judged. While partitions deliver, it is that of the one which
 * is furthest behind, so a backfill expires nobody whose events are still to be read. When all are
 * silent, it runs on from the newest event at the pace of the wall clock.
 */
final class EventClock {
  /** One event alone may not move the clock by more than this many expiry times, and a month. */
  private static final int LONGEST_LEAP = 10;

  private final long patience;
  private final long longestLeap;
  private final long stored;
  private final Map<Integer, Heard> partitions = new HashMap<>();
  private long heardAt;

  private record Heard(ShardMessage.Clock clock, long at) {}

  /** Starts from a stored time, or {@link ShardProgress#NONE}. */
  EventClock(StreamSettings settings, long stored, long now) {
    patience = settings.expiryPeriod();
    longestLeap = LONGEST_LEAP * settings.steps().expiry() + Duration.ofDays(30).toMillis();
    this.stored = stored;
    heardAt = now;
  }

  void hear(ShardMessage.Clock clock, long now) {
    partitions.put(clock.partition(), new Heard(clock, now));
    heardAt = now;
  }

  /** {@link ShardProgress#NONE} if no event from the past or present has come. */
  long read(long now) {
    long newest = newest();
    OptionalLong slowest =
        partitions.values().stream()
            .filter(heard -> now - heard.at() <= patience)
            .mapToLong(heard -> heard.clock().time())
            .min();
    if (slowest.isPresent()) {
      return Math.min(newest, slowest.getAsLong());
    }
    return newest == ShardProgress.NONE ? newest : Math.min(now, newest + now - heardAt);
  }

  private long newest() {
    long[] times =
        LongStream.concat(
                LongStream.of(ShardProgress.NONE, stored),
                partitions.values().stream()
                    .flatMapToLong(
                        heard -> LongStream.of(heard.clock().time(), heard.clock().runnerUp())))
            .sorted()
            .toArray();
    long first = times[times.length - 1];
    long second = times[times.length - 2];
    return second != ShardProgress.NONE && first - second > longestLeap ? second : first;
  }
}
