package io.panelmix.external;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.panelmix.cli.Main;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** The shipped docker-compose.yml in an engine, as a user on its host sees it. */
final class Compose implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String KAFKA = "127.0.0.1:9092";

  private final DockerEngine engine;

  Compose(DockerEngine engine) {
    this.engine = engine;
  }

  String run(String command, List<String> arguments) {
    List<String> words =
        new ArrayList<>(
            List.of("docker-compose", "-f", "docker-compose.yml", "-p", "panelmix", command));
    words.addAll(arguments);
    return Program.run(engine.beside(words));
  }

  /** What the engine knows of each container of a service, running or not. */
  List<JsonNode> containers(String service) throws IOException {
    String label = "label=com.docker.compose.service=" + service;
    List<JsonNode> containers = new ArrayList<>();
    for (String id : engine.run("docker", "ps", "-aq", "--filter", label).lines().toList()) {
      containers.add(JSON.readTree(engine.run("docker", "inspect", id)).get(0));
    }
    return containers;
  }

  /** Runs a command of panelmix on the host, against the port that Kafka publishes. */
  String panelmix(String... arguments) {
    List<String> command = Program.java("-Xmx256m", Main.class, arguments).command();
    command.add("--bootstrap-servers=" + KAFKA);
    return Program.run(engine.beside(command));
  }

  /** Sends the values from the host, in order. */
  void send(String topic, List<String> values) {
    List<String> command = Program.java("-Xmx128m", Sender.class, topic).command();
    command.addAll(values);
    Program.run(engine.beside(command));
  }

  /** A process of its own, since only the engine's namespace reaches the published port. */
  static final class Sender {
    private Sender() {}

    public static void main(String[] topicAndValues) throws Exception {
      StringSerializer text = new StringSerializer();
      try (Producer<String, String> producer =
          new KafkaProducer<>(Map.of("bootstrap.servers", KAFKA), text, text)) {
        for (String value : Arrays.copyOfRange(topicAndValues, 1, topicAndValues.length)) {
          producer.send(new ProducerRecord<>(topicAndValues[0], "one partition", value)).get();
        }
      }
    }
  }

  /** The value of each series that the query gives, from the port that Prometheus publishes. */
  List<String> values(String query) throws IOException {
    String answer =
        engine.run("promtool", "query", "instant", "-o", "json", "http://127.0.0.1:9090", query);
    return Prometheus.valuesIn(JSON.readTree(answer));
  }

  String logs() {
    return run("logs", List.of("--no-color", "--tail=60"));
  }

  @Override
  public void close() {
    run("down", List.of("--volumes", "--timeout=1"));
  }
}
