package io.panelmix.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.avro.ModelMapping;
import io.panelmix.avro.WireCodec;
import io.panelmix.broker.LocalBroker;
import io.panelmix.math.Dirichlet;
import io.panelmix.math.RowLayout;
import io.panelmix.math.Seed;
import io.panelmix.model.simulation.Simulator;
import io.panelmix.panel.Panel;
import io.panelmix.scoring.SavedModel;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.config.WorkerConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Times the stream against a plain count of the same events by entity: {@code Stream [ENTITIES
 * [EVENTS_EACH]]}. This process is the broker. Each contender has a process of its own with 1 GB of
 * heap and one thread, and reads a tenth of the entities to warm up, that tenth again, and then
 * all. The entities take turns, so no cache spares a read of the store.
 */
public final class StreamBenchmark {
  static final List<String> STATES = List.of("browse", "search", "cart", "buy", "support");

  private static final int CLUSTERS = 4;
  private static final int PARTITIONS = 6;
  private static final long START = Instant.parse("2020-01-01T00:00:00Z").toEpochMilli();

  private StreamBenchmark() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int entities = args.length > 0 ? Integer.parseInt(args[0]) : 1_000_000;
    int each = args.length > 1 ? Integer.parseInt(args[1]) : 4;
    Path folder = Files.createTempDirectory("panelmix-benchmark");
    try (LocalBroker broker = LocalBroker.start(0)) {
      WorkerConfig configuration =
          WorkerConfig.of(
              Map.of(
                  "bootstrap-servers",
                  broker.bootstrapServers(),
                  "connect-timeout",
                  "2m",
                  "kafka.max.in.flight.requests.per.connection",
                  "1",
                  "kafka.batch.size",
                  "500000"));
      Simulator customers = customers();
      try (KafkaConnection connection = KafkaConnection.connect(configuration);
          Producer<byte[], byte[]> producer =
              KafkaConnection.newProducer(configuration.kafka().producer())) {
        for (int size : new int[] {entities / 10, entities}) {
          connection.topics().prepare(StreamTrial.topicOf(size), PARTITIONS, Map.of());
          send(producer, customers, size, each);
        }
      }
      for (int seed = 1; seed <= 2; seed++) {
        Files.write(folder.resolve("model-" + seed), model(customers, seed));
      }
      double[][] count = contend("count", broker, folder, entities, each);
      double[][] stream = contend("stream", broker, folder, entities, each);
      System.out.printf(
          "Events a second, as a share of the count's: %.2f by the clock, %.2f by CPU time%n",
          count[1][0] / stream[1][0], count[1][1] / stream[1][1]);
      System.out.printf(
          "Ten times the entities: %.1f times the time, %.1f times the CPU time%n",
          stream[1][0] / stream[0][0], stream[1][1] / stream[0][1]);
    } finally {
      FileUtils.deleteQuietly(folder.toFile());
    }
  }

  /** The seconds and the CPU seconds, for the tenth and for all. */
  private static double[][] contend(
      String name, LocalBroker broker, Path folder, int entities, int each)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-cp",
                System.getProperty("java.class.path"),
                StreamTrial.class.getName(),
                name,
                broker.bootstrapServers(),
                folder.toString(),
                "" + entities,
                "" + each)
            .inheritIO()
            .start();
    try {
      if (process.waitFor() != 0) {
        throw new IllegalStateException(name + " failed");
      }
    } finally {
      process.destroyForcibly();
    }
    return Files.readAllLines(folder.resolve(name)).stream()
        .map(line -> Stream.of(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  private static Simulator customers() {
    UniformRandomProvider random = new Seed(1).generator();
    int cells = STATES.size() * STATES.size();
    double[] gamma = DoubleStream.generate(() -> 0.7).limit(cells).toArray();
    return Simulator.of(
        STATES.size(),
        new double[] {4, 3, 2, 1},
        IntStream.range(0, CLUSTERS)
            .mapToObj(
                cluster ->
                    Dirichlet.drawMatrix(
                        new int[cells], gamma, RowLayout.square(STATES.size()), random))
            .toArray(double[][]::new));
  }

  private static void send(
      Producer<byte[], byte[]> producer, Simulator customers, int entities, int each) {
    Panel panel = customers.simulate(STATES, entities, each, new Seed(2).generator()).panel();
    for (int step = 0; step < each; step++) {
      for (int entity = 0; entity < entities; entity++) {
        String event =
            "{\"entity\":\"customer-"
                + entity
                + "\",\"time\":"
                + (START + 3_600_000L * step + entity)
                + ",\"state\":\""
                + STATES.get(panel.values(entity).orElseThrow()[step])
                + "\"}";
        var unused =
            producer.send(
                new ProducerRecord<>(StreamTrial.topicOf(entities), event.getBytes(UTF_8)));
      }
    }
  }

  /** Of the default prior. A worker keeps as many draws for this panel as for any larger one. */
  private static byte[] model(Simulator customers, int seed) {
    Panel panel = customers.simulate(STATES, 1000, 40, new Seed(seed).generator()).panel();
    Result result = PanelMix.analyze(panel, Settings.builder().threads(1).build());
    SavedModel model = SavedModel.of(panel, result.summary(), result.draws());
    System.out.printf(
        "Model %d: %d clusters, %d draws%n", seed, model.clusterIds().size(), model.drawCount());
    return WireCodec.singleObject(
        ModelMapping.toRecord(model, StreamTrial.PANEL, "model " + seed, null));
  }
}
