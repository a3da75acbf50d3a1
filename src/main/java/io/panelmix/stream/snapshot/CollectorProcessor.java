package io.panelmix.stream.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.stream.format.Output;
import io.panelmix.stream.format.SampleMessage;
import io.panelmix.stream.instance.Instance;
import io.panelmix.stream.instance.Slice;
import io.panelmix.stream.instance.Ticker;
import java.time.Duration;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The task of one collector. It publishes the changed panels once every shard has finished a
 * refresh, so no snapshot lacks a shard that was still being restored.
 */
public final class CollectorProcessor extends ContextualProcessor<byte[], Output, byte[], Output> {
  public static final String STORE = "samples";

  private static final Duration TICK = Duration.ofMillis(100);
  private static final Duration SLICE = Duration.ofMillis(50);

  private final Instance instance;
  private final Set<String> changed = new HashSet<>();
  private final Set<String> due = new LinkedHashSet<>();
  private final Ticker ticker = new Ticker();
  private long workAt;

  public CollectorProcessor(Instance instance) {
    this.instance = instance;
  }

  @Override
  public void init(ProcessorContext<byte[], Output> context) {
    super.init(context);
    due.clear();
    changed.addAll(samples().panels());
    ticker.start(context, TICK, this::publish);
  }

  @Override
  public void close() {
    ticker.stop();
  }

  @Override
  public void process(Record<byte[], Output> record) {
    String panel = new String(record.key(), UTF_8);
    SampleMessage message = SampleMessage.of(Objects.requireNonNull(record.value().value()));
    if (message instanceof SampleMessage.Part part) {
      samples().replace(panel, part);
      changed.add(panel);
    } else if (message instanceof SampleMessage.Removed removed) {
      if (samples().remove(removed.shard(), removed.key())) {
        changed.add(panel);
      }
    } else {
      finish((SampleMessage.Refreshed) message);
    }
  }

  private void finish(SampleMessage.Refreshed shard) {
    long before = refreshedByAll();
    samples().setRefreshed(shard.shard(), shard.time());
    if (refreshedByAll() > before) {
      due.addAll(changed);
      changed.clear();
      publish(context().currentSystemTimeMs());
    }
  }

  private long refreshedByAll() {
    return IntStream.range(0, instance.layout().shards())
        .mapToLong(samples()::refreshed)
        .min()
        .orElseThrow();
  }

  /** Many panels take several slices, with a pause after each so that events flow. */
  private void publish(long now) {
    if (now < workAt) {
      return;
    }
    Slice slice = new Slice(SLICE);
    SnapshotPublisher publisher = new SnapshotPublisher(instance, samples(), context());
    for (Iterator<String> panels = due.iterator(); panels.hasNext() && !slice.isOver(); ) {
      publisher.refresh(panels.next(), now);
      panels.remove();
    }
    workAt = now + 2 * slice.spentMillis();
  }

  private Samples samples() {
    return new Samples(context().getStateStore(STORE));
  }
}
