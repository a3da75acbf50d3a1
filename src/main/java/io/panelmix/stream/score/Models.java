package io.panelmix.stream.score;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.avro.ModelMapping;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.UserText;
import io.panelmix.schema.ScoringModel;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.stream.config.StreamSettings;
import io.panelmix.stream.format.PanelTally;
import io.panelmix.stream.format.ShardProgress;
import io.panelmix.stream.format.StableHash;
import io.panelmix.stream.instance.Instance;
import io.panelmix.stream.meter.StreamMeters;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The latest model of each panel, which every instance reads whole. Safe for many threads. A model
 * is decoded when it is first needed, and its tables give way when the heap is short.
 */
public final class Models {
  public static final String STORE = "models";

  private static final Logger LOG = LoggerFactory.getLogger(Models.class);

  private final Instance instance;
  private final long settingsFingerprint;
  private final Map<String, Entry> latest = new ConcurrentHashMap<>();
  private final AtomicLong generation = new AtomicLong();
  private final AtomicLong newestAt = new AtomicLong(ShardProgress.NONE);

  public Models(Instance instance) {
    this.instance = instance;
    StreamSettings settings = instance.settings();
    settingsFingerprint =
        StableHash.of(
            List.of(
                    settings.steps(),
                    settings.states(),
                    settings.get(StreamKeys.SURPRISE_THRESHOLD),
                    settings.get(StreamKeys.MIN_CHANGE))
                .toString()
                .getBytes(UTF_8));
    instance
        .meters()
        .watch(
            "model.age.seconds",
            "Time since a worker published the newest model",
            this::ageInSeconds);
  }

  /**
   * Keeps {@link #STORE} and this up to date. Streams also replays the topic through it at the
   * start.
   */
  public Processor<byte[], byte[], Void, Void> reader() {
    return new ContextualProcessor<>() {
      @Override
      public void process(Record<byte[], byte[]> record) {
        String panel = record.key() == null ? "" : new String(record.key(), UTF_8);
        if (panel.equals(Objects.requireNonNullElse(instance.settings().panelId(), panel))) {
          KeyValueStore<String, byte[]> store = context().getStateStore(STORE);
          store.put(panel, record.value());
          accept(panel, record.value(), record.timestamp());
        }
      }
    };
  }

  /** Rises whenever a model comes or goes. */
  public long generation() {
    return generation.get();
  }

  /**
   * That of the panel's {@link PanelModel}, without decoding it, or {@link PanelTally#NO_MODEL}.
   */
  public long fingerprint(String panel) {
    Entry entry = latest.get(panel);
    return entry == null ? PanelTally.NO_MODEL : entry.fingerprint;
  }

  /** Null if there is none, or it cannot be read. */
  public @Nullable PanelModel of(String panel) {
    Entry entry = latest.get(panel);
    return entry == null ? null : entry.model();
  }

  private void accept(String panel, byte @Nullable [] value, long time) {
    latest.compute(panel, (id, before) -> value == null ? null : new Entry(panel, value));
    if (value != null) {
      newestAt.accumulateAndGet(time, Math::max);
    }
    generation.incrementAndGet();
  }

  private double ageInSeconds() {
    return latest.isEmpty()
        ? Double.NaN
        : Math.max(0, System.currentTimeMillis() - newestAt.get()) / 1000.0;
  }

  private final class Entry {
    private final String panel;
    private final byte[] value;
    private final long fingerprint;
    private volatile SoftReference<PanelModel> decoded = new SoftReference<>(null);
    private volatile boolean unreadable;

    Entry(String panel, byte[] value) {
      this.panel = panel;
      this.value = value;
      fingerprint = StableHash.of(value) ^ settingsFingerprint;
    }

    @Nullable PanelModel model() {
      PanelModel model = decoded.get();
      return model != null || unreadable ? model : decode();
    }

    private synchronized @Nullable PanelModel decode() {
      PanelModel model = decoded.get();
      if (model != null || unreadable) {
        return model;
      }
      try {
        ScoringModel record =
            instance.codec().use(codec -> codec.decode(value, ScoringModel.class));
        model =
            new PanelModel(
                ModelMapping.fromRecord(record),
                record.getSnapshotId().toString(),
                fingerprint,
                instance.settings());
        decoded = new SoftReference<>(model);
        instance.meters().count(StreamMeters.Count.USED);
        LOG.atInfo()
            .addKeyValue("panel", UserText.printable(panel))
            .addKeyValue("snapshot", UserText.printable(model.snapshotId()))
            .log("Scoring with a new model");
      } catch (InvalidInputException e) {
        unreadable = true;
        instance.meters().count(StreamMeters.Count.UNREADABLE);
        LOG.atError()
            .addKeyValue("panel", UserText.printable(panel))
            .addKeyValue("cause", e.getMessage())
            .log("The panel's model cannot be read, so its entities wait for the next");
      }
      return model;
    }
  }
}
