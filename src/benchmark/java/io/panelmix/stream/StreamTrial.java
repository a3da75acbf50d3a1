package io.panelmix.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.panelmix.analysis.Settings;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.stream.config.StreamSettings;
import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.WorkerConfig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;

/** One contender of {@link StreamBenchmark}. Both have the same properties of Kafka Streams. */
final class StreamTrial {
  static final String PANEL = "shop";

  private static final JsonFactory JSON = new JsonFactory();

  private final StreamSettings settings;
  private final Path folder;
  private final String name;
  private final long entities;
  private final long events;

  private StreamTrial(String name, String servers, Path folder, int entities, int each) {
    Map<String, String> values =
        Map.of(
            "bootstrap-servers",
            servers,
            "connect-timeout",
            "2m",
            "panel-id",
            PANEL,
            "application-id",
            name,
            "events-topic",
            topicOf(entities),
            "assignments-topic",
            name + ".out",
            "models-topic",
            name + ".models",
            "state-dir",
            folder.resolve(name + ".stores").toString());
    settings =
        new StreamSettings(
            WorkerConfig.of(values, StreamKeys.all()),
            states -> Settings.builder().threads(1).build());
    this.folder = folder;
    this.name = name;
    this.entities = entities;
    events = (long) entities * each;
  }

  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[2]);
    List<String> times = new ArrayList<>();
    for (String round : List.of("warm-up", "tenth", "all")) {
      int entities = Integer.parseInt(args[3]) / (round.equals("all") ? 1 : 10);
      StreamTrial trial =
          new StreamTrial(
              args[0] + "-" + round, args[1], folder, entities, Integer.parseInt(args[4]));
      times.add(args[0].equals("count") ? trial.count() : trial.stream(round.equals("all")));
    }
    Files.write(folder.resolve(args[0]), times.subList(1, 3));
  }

  static String topicOf(int entities) {
    return "events-" + entities;
  }

  private String count() throws IOException {
    AtomicLong done = new AtomicLong();
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(
            settings.get(StreamKeys.EVENTS_TOPIC),
            Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
        .selectKey((key, event) -> entityOf(event))
        .repartition(Repartitioned.with(Serdes.String(), Serdes.ByteArray()))
        .peek((entity, event) -> done.incrementAndGet())
        .groupByKey(Grouped.with(Serdes.String(), Serdes.ByteArray()))
        .count()
        .toStream()
        .to(
            settings.get(StreamKeys.ASSIGNMENTS_TOPIC),
            Produced.with(Serdes.String(), Serdes.Long()));
    prepareTopics();
    try (KafkaStreams streams = new KafkaStreams(builder.build(), StreamsProperties.of(settings))) {
      streams.start();
      return time(name, done::get, events, () -> streams.state() == KafkaStreams.State.RUNNING);
    }
  }

  private String stream(boolean rescore) throws IOException {
    prepareTopics();
    publishModel(1);
    MeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    EventStream stream = new EventStream(settings, registry);
    AtomicBoolean stop = new AtomicBoolean();
    CompletableFuture<Void> running = CompletableFuture.runAsync(() -> stream.run(stop::get));
    try {
      LongSupplier published = counter(registry, "assignments", "published");
      LongSupplier heldBack = counter(registry, "assignments", "held_back");
      String times = time(name, counter(registry, "events", "accepted"), events, stream::isReady);
      System.out.printf(
          "  %d assignments published, %d held back%n",
          published.getAsLong(), heldBack.getAsLong());
      if (rescore) {
        LongSupplier scores = () -> published.getAsLong() + heldBack.getAsLong();
        long before = scores.getAsLong();
        publishModel(2);
        time("rescoring", () -> scores.getAsLong() - before, entities, () -> true);
      }
      return times;
    } finally {
      stop.set(true);
      running.join();
    }
  }

  /** From when the tasks run until the last record is processed. */
  private String time(String what, LongSupplier done, long total, BooleanSupplier started)
      throws IOException {
    await(started);
    long start = System.nanoTime();
    double cpuAtStart = cpuSeconds();
    await(() -> done.getAsLong() >= total);
    double seconds = (System.nanoTime() - start) / 1e9;
    double cpu = cpuSeconds() - cpuAtStart;
    ManagementFactory.getMemoryMXBean().gc();
    System.out.printf(
        "%-15s %,10d records %6.1f s %6.1f CPU s %,8.0f a CPU second; live heap %d MB, resident %s, stores on disk %d MB%n",
        what,
        total,
        seconds,
        cpu,
        total / cpu,
        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20,
        resident(),
        FileUtils.sizeOfDirectory(settings.stateDirectory().toFile()) >> 20);
    return seconds + " " + cpu;
  }

  private void prepareTopics() {
    try (KafkaConnection connection = KafkaConnection.connect(settings.configuration())) {
      EventStream.prepareTopics(settings, connection);
    }
  }

  private void publishModel(int number) throws IOException {
    try (Producer<byte[], byte[]> producer =
        KafkaConnection.newProducer(settings.configuration().kafka().producer())) {
      ClientFaults.await(
          producer.send(
              new ProducerRecord<>(
                  settings.get(ConfigKey.MODELS_TOPIC),
                  PANEL.getBytes(UTF_8),
                  Files.readAllBytes(folder.resolve("model-" + number)))));
    }
  }

  private static LongSupplier counter(MeterRegistry registry, String meter, String outcome) {
    var counter = registry.get("panelmix.stream." + meter).tag("outcome", outcome).counter();
    return () -> (long) counter.count();
  }

  private static String entityOf(byte[] event) {
    try (JsonParser in = JSON.createParser(event)) {
      String entity = null;
      while (in.nextToken() != null) {
        entity =
            in.currentToken().isScalarValue() && in.currentName().equals("entity")
                ? in.getText()
                : entity;
      }
      return entity;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void await(BooleanSupplier condition) {
    long deadline = System.nanoTime() + Duration.ofHours(1).toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("no end after an hour");
      }
      LockSupport.parkNanos(10_000_000);
    }
  }

  private static double cpuSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  private static String resident() throws IOException {
    Path status = Path.of("/proc/self/status");
    return !Files.exists(status)
        ? "unknown"
        : Files.readAllLines(status).stream()
            .filter(line -> line.startsWith("VmRSS"))
            .map(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024 + " MB")
            .findAny()
            .orElse("unknown");
  }
}
