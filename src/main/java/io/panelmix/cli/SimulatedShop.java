package io.panelmix.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.math.Seed;
import io.panelmix.model.simulation.Simulator;
import io.panelmix.panel.Panel;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.worker.client.ClientFaults;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.config.WorkerConfig;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Customers of three kinds, who send their events to Kafka as JSON. */
final class SimulatedShop implements AutoCloseable {
  static final List<String> STATES = List.of("browse", "cart", "buy", "support");
  static final List<String> KINDS = List.of("window shoppers", "buyers", "help seekers");
  static final int BUYERS = 1;
  static final int CUSTOMERS = 120;
  static final int EVENTS_EACH = 24;

  private static final double[] WEIGHTS = {0.5, 0.3, 0.2};
  private static final double[][] MATRICES = {
    {.80, .14, .02, .04, .80, .12, .05, .03, .88, .04, .04, .04, .85, .05, .02, .08},
    {.20, .72, .06, .02, .06, .10, .82, .02, .62, .30, .05, .03, .50, .40, .05, .05},
    {.30, .10, .04, .56, .20, .10, .15, .55, .10, .05, .05, .80, .28, .04, .02, .66}
  };

  private final Producer<byte[], byte[]> producer;
  private final String topic;
  private final UniformRandomProvider random = new Seed(1).generator();
  private final Simulator.Simulation past =
      Simulator.of(STATES.size(), WEIGHTS, MATRICES)
          .simulate(STATES, CUSTOMERS, EVENTS_EACH, random);

  SimulatedShop(WorkerConfig configuration) {
    Map<String, Object> properties = configuration.kafka().producer();
    // A topic that was just made can refuse a first batch and take the second, which stalls the
    // first.
    properties.put("max.in.flight.requests.per.connection", 1);
    producer = KafkaConnection.newProducer(properties);
    topic = configuration.get(StreamKeys.EVENTS_TOPIC);
  }

  static String name(int customer) {
    return "customer-" + (customer + 1);
  }

  int kindOf(int customer) {
    return past.components().get(customer);
  }

  /**
   * Sends an event of each customer for each of the last hours, and returns the first as an
   * example.
   */
  String sendPast() {
    Instant start =
        Instant.now().truncatedTo(ChronoUnit.HOURS).minus(Duration.ofHours(EVENTS_EACH));
    List<String> events = new ArrayList<>();
    for (int step = 0; step < EVENTS_EACH; step++) {
      for (int customer = 0; customer < CUSTOMERS; customer++) {
        int state = past.panel().values(customer).orElseThrow()[step];
        events.add(event(customer, start.plus(Duration.ofHours(step)), STATES.get(state)));
      }
    }
    send(events);
    return events.get(0);
  }

  /** What a customer of some kind might do next. */
  List<String> behaviourOf(int kind) {
    Panel one =
        Simulator.of(STATES.size(), new double[] {1}, new double[][] {MATRICES[kind]})
            .simulate(STATES, 1, EVENTS_EACH, random)
            .panel();
    return IntStream.of(one.values(0).orElseThrow()).mapToObj(STATES::get).toList();
  }

  /** Returns the event's time. */
  Instant sendNow(int customer, String state) {
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    send(List.of(event(customer, now, state)));
    return now;
  }

  /** Returns the request. */
  String forget(int customer) {
    String request = "{\"entity\": \"%s\", \"forget\": true}".formatted(name(customer));
    send(List.of(request));
    return request;
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }

  private static String event(int customer, Instant time, String state) {
    return "{\"entity\": \"%s\", \"time\": \"%s\", \"state\": \"%s\"}"
        .formatted(name(customer), time, state);
  }

  private void send(List<String> events) {
    events.stream()
        .map(event -> producer.send(new ProducerRecord<>(topic, event.getBytes(UTF_8))))
        .toList()
        .forEach(ClientFaults::await);
  }
}
