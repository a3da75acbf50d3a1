package io.panelmix.stream.shard;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.stream.config.StreamKeys;
import io.panelmix.stream.format.EntityKey;
import io.panelmix.stream.format.EntityRecord;
import io.panelmix.stream.format.KeyKind;
import io.panelmix.stream.format.Output;
import io.panelmix.stream.format.SampleMessage;
import io.panelmix.stream.format.SampleState;
import io.panelmix.stream.format.ShardProgress;
import io.panelmix.stream.format.StableHash;
import io.panelmix.stream.format.StoredSeries;
import io.panelmix.stream.instance.Instance;
import io.panelmix.stream.instance.Slice;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/**
 * At each refresh, sends the collectors this shard's share of each changed panel's sample: its
 * entities of the lowest hashes. Refreshes begin at multiples of their interval, so shards agree on
 * them without a word.
 */
final class Sampling {
  private static final long MILLIS_TO_FIRST_REFRESH = 60_000;
  private static final int PART_BYTES = 128 << 10;

  /** A shard holds more of the sample than its mean and this many deviations once in a billion. */
  private static final int DEVIATIONS = 6;

  private final Shard shard;
  private final Instance instance;
  private final ProcessorContext<byte[], Output> context;
  private final int number;
  private final long interval;
  private final long share;
  private final long firstAt;
  private final Deque<String> due = new ArrayDeque<>();
  private long refresh = ShardProgress.NONE;
  private @Nullable Pass pass;

  Sampling(Shard shard, Instance instance, ProcessorContext<byte[], Output> context) {
    this.shard = shard;
    this.instance = instance;
    this.context = context;
    number = context.taskId().partition();
    interval = instance.settings().get(StreamKeys.REFRESH).toMillis();
    int most = instance.settings().get(StreamKeys.MAX_ENTITIES);
    double mean = (double) most / instance.layout().shards();
    share = (long) Math.min(most, mean + DEVIATIONS * (Math.sqrt(mean) + 2));
    boolean isNew = shard.progress().refreshed() == ShardProgress.NONE;
    firstAt =
        context.currentSystemTimeMs() + (isNew ? Math.min(interval, MILLIS_TO_FIRST_REFRESH) : 0);
  }

  void remove(String panel, EntityKey key) {
    if (pass != null) {
      pass.series.remove(key.bytes());
    }
    send(panel, new SampleMessage.Removed(number, key));
  }

  void work(Slice slice, long now) {
    if (refresh == ShardProgress.NONE) {
      long start = now - now % interval;
      if (now < firstAt || start <= shard.progress().refreshed()) {
        return;
      }
      refresh = start;
      due.addAll(shard.takeChanged());
    }
    while (pass != null || !due.isEmpty()) {
      Pass running = pass == null ? new Pass(due.remove()) : pass;
      pass = running.advance(slice) ? null : running;
      if (slice.isOver()) {
        return;
      }
    }
    finish();
  }

  private void finish() {
    for (int collector = 0; collector < instance.layout().collectors(); collector++) {
      Output.toCollector(collector, new SampleMessage.Refreshed(number, refresh))
          .send(new byte[0], context);
    }
    ShardProgress progress = shard.progress();
    shard.setProgress(new ShardProgress(refresh, progress.eventClock(), progress.forgotten()));
    refresh = ShardProgress.NONE;
  }

  private void send(String panel, SampleMessage message) {
    byte[] key = panel.getBytes(UTF_8);
    Output.toCollector((int) (StableHash.of(key) % instance.layout().collectors()), message)
        .send(key, context);
  }

  /** Over one panel. */
  private final class Pass {
    private final String panel;
    private final StoreScan scan;
    private final NavigableMap<Bytes, byte[]> series = new TreeMap<>();
    private Bytes from;
    private int bytes;
    private long lastHash;

    Pass(String panel) {
      this.panel = panel;
      scan = shard.scan(panel, share);
      from = EntityKey.startOf(panel);
    }

    boolean advance(Slice slice) {
      if (!scan.advance(slice, this::add)) {
        return false;
      }
      long population = shard.closeCount(panel);
      long cutoff = scan.reachedLimit() && population > share ? lastHash : Long.MAX_VALUE;
      send(
          panel,
          new SampleMessage.Part(number, from, series, new SampleState.Extent(population, cutoff)));
      return true;
    }

    private void add(Bytes key, byte[] value) {
      byte[] steps =
          StoredSeries.toBytes(
              instance.settings().steps().series(EntityRecord.of(value).history()));
      series.put(key, steps);
      lastHash = new EntityKey(key).hash();
      bytes += key.get().length + steps.length;
      if (bytes >= PART_BYTES) {
        send(panel, new SampleMessage.Part(number, from, series, null));
        from = KeyKind.after(key);
        series.clear();
        bytes = 0;
      }
    }
  }
}
