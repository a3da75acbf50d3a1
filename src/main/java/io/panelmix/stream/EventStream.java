package io.panelmix.stream;

import io.micrometer.core.instrument.MeterRegistry;
import io.panelmix.analysis.PanelMix;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.stream.config.StreamSettings;
import io.panelmix.stream.config.TopicLayout;
import io.panelmix.stream.instance.Instance;
import io.panelmix.stream.instance.PatientCodec;
import io.panelmix.stream.meter.StreamMeters;
import io.panelmix.worker.EndOffsetProbe;
import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.KafkaUnavailableException;
import io.panelmix.worker.config.ConfigKey;
import java.time.Duration;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance of the stream. Instances with the same application id share the tasks. */
public final class EventStream {
  private static final Logger LOG = LoggerFactory.getLogger(EventStream.class);
  private static final Duration POLL = Duration.ofMillis(100);

  private final StreamSettings settings;
  private final Properties properties;
  private final StreamMeters meters;
  private volatile KafkaStreams.State state = KafkaStreams.State.CREATED;
  private volatile BooleanSupplier inTouch = () -> false;
  private volatile @Nullable Throwable failure;

  /** An instance that can be run once. */
  public EventStream(StreamSettings settings, MeterRegistry registry) {
    this.settings = settings;
    properties = StreamsProperties.of(settings);
    meters = new StreamMeters(registry);
  }

  /**
   * Works until {@code stop} holds, then commits and leaves the group. Once it has started, it
   * outlasts any outage of the brokers.
   *
   * @throws KafkaUnavailableException if Kafka cannot be reached at the start, or refuses for good
   */
  public void run(BooleanSupplier stop) {
    StateFolder.check(settings);
    try (KafkaConnection connection = KafkaConnection.connect(settings.configuration())) {
      TopicLayout layout = StreamTopics.prepare(settings, connection.topics());
      PatientCodec codec =
          new PatientCodec(settings.configuration(), () -> stop.getAsBoolean() || failure != null);
      meters.watch(
          "registry.waiting.threads",
          "Threads held up by the schema registry",
          codec::waitingThreads);
      Instance instance = new Instance(settings, layout, meters, codec);
      KafkaStreams streams =
          ClientFaults.create(() -> new KafkaStreams(StreamTopology.of(instance), properties));
      try {
        start(streams, layout);
        EndOffsetProbe probe = new EndOffsetProbe(connection);
        inTouch = probe::isAnswering;
        while (!stop.getAsBoolean() && isLive()) {
          probe.tick(Set.of());
          LockSupport.parkNanos(POLL.toNanos());
        }
      } catch (KafkaException e) {
        failure = e;
      } finally {
        close(streams);
      }
    }
    if (!stop.getAsBoolean()) {
      throw ClientFaults.failure(
          "the stream cannot go on",
          Objects.requireNonNullElse(
              failure, new IllegalStateException("Kafka Streams has stopped")));
    }
    LOG.info("Stream stopped");
  }

  /** Makes the public topics that are missing, as {@link #run} does. */
  public static void prepareTopics(StreamSettings settings, KafkaConnection connection) {
    StreamTopics.prepare(settings, connection.topics());
  }

  /** False once it has stopped or failed. An outage elsewhere does not change it. */
  public boolean isLive() {
    return failure == null && !state.hasStartedOrFinishedShuttingDown();
  }

  /** Whether its stores are restored, and Kafka answers. It need not own a task. */
  public boolean isReady() {
    return state == KafkaStreams.State.RUNNING && inTouch.getAsBoolean();
  }

  private void start(KafkaStreams streams, TopicLayout layout) {
    streams.setStateListener(
        (next, before) -> {
          state = next;
          if (next == KafkaStreams.State.RUNNING) {
            LOG.atInfo().addKeyValue("ownShards", meters.shards()).log("Stream running");
          }
        });
    streams.setUncaughtExceptionHandler(this::respond);
    meters.watch(
        "lag.records", "Records that this instance's tasks have yet to fetch", () -> lag(streams));
    streams.start();
    LOG.atInfo()
        .addKeyValue("version", PanelMix.version())
        .addKeyValue("application", settings.applicationId())
        .addKeyValue("topic", settings.get(StreamKeys.EVENTS_TOPIC))
        .addKeyValue("shards", layout.shards())
        .addKeyValue("threads", settings.model().threads())
        .log("Stream started");
  }

  /** A new thread outlasts an outage. After any other fault it would only meet that fault again. */
  private StreamThreadExceptionResponse respond(Throwable fault) {
    if (ClientFaults.passesInPoll(fault)) {
      LOG.atWarn()
          .addKeyValue("cause", ClientFaults.describe(fault))
          .log("Kafka did not answer; a thread starts again");
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    failure = fault;
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  private void close(KafkaStreams streams) {
    // A static member keeps its tasks through a restart.
    boolean isStatic = properties.containsKey("main.consumer.group.instance.id");
    streams.close(
        CloseOptions.timeout(settings.get(ConfigKey.SHUTDOWN_GRACE).multipliedBy(3).dividedBy(4))
            .withGroupMembershipOperation(
                isStatic
                    ? CloseOptions.GroupMembershipOperation.REMAIN_IN_GROUP
                    : CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }

  private static double lag(KafkaStreams streams) {
    return streams.metrics().values().stream()
        .filter(metric -> metric.metricName().name().equals("records-lag"))
        .mapToDouble(metric -> ((Number) metric.metricValue()).doubleValue())
        .filter(Double::isFinite)
        .sum();
  }
}
