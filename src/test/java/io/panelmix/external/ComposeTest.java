package io.panelmix.external;

import static io.panelmix.external.Stack.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The Dockerfile and the Compose stack, in a real engine with stand-in images. */
@Tag("long")
class ComposeTest {
  private static final String IMAGE = "panelmix:test";
  private static final String SMALL = "samples/small.csv";
  private static final String EVENT =
      "{\"entity\": \"%s\", \"time\": \"2024-05-17T09:30:0%dZ\", \"state\": \"%s\"}";

  private static DockerEngine engine;

  @BeforeAll
  static void build() throws IOException {
    Prerequisites.needPrograms("docker-compose");
    StandIns standIns = new StandIns();
    engine = new DockerEngine();
    standIns.makeIn(engine);
    Program repository = standIns.serveRepository(engine);
    try (repository) {
      List<String> command =
          new ArrayList<>(List.of("docker", "build", "-f", "deploy/Dockerfile", "-t", IMAGE, "."));
      command.addAll(StandIns.BUILD_ARGUMENTS);
      Program.run(engine.beside(command), Stack.PATIENCE.multipliedBy(3));
      new Compose(engine).run("build", StandIns.BUILD_ARGUMENTS);
    }
  }

  @AfterAll
  static void stop() throws IOException {
    if (engine != null) {
      engine.close();
    }
  }

  @Test
  void theImageHoldsTheDistributionWithoutTheBrokerAndIsNotRoot() {
    String script = "cat /proc/self/status; cd /opt/panelmix; ls -d lib/* examples/*/*";
    assertThat(engine.run("docker", "run", "--rm", "--entrypoint=sh", IMAGE, "-c", script))
        .containsPattern("Uid:\\s+10001\\s")
        .contains("lib/panelmix-", "examples/python/panelmix.py", "examples/r/panelmix.R")
        .doesNotContain("lib/broker");
  }

  @Test
  void composeTakesASnapshotAndEventsThroughTwoWorkersIntoPrometheus() throws IOException {
    List<String> services = new ArrayList<>();
    Deployment.yaml("docker-compose.yml")
        .get("services")
        .fieldNames()
        .forEachRemaining(services::add);
    // Grafana has no stand-in.
    services.remove("grafana");
    try (Compose compose = new Compose(engine)) {
      try {
        List<String> arguments = new ArrayList<>(List.of("-d", "--no-build", "--scale=worker=2"));
        arguments.addAll(services);
        compose.run("up", arguments);
        assertWorkersSharePartitions(compose);
        assertSnapshotIsSummarised(compose);
        assertEventsAreAssigned(compose);
        for (String service : services) {
          assertHealthy(compose, service);
        }
        assertStopsInGoodOrder(compose, "stream", "Stream stopped");
        assertStopsInGoodOrder(compose, "worker", "Worker stopped");
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError(e.getMessage() + "\n" + compose.logs(), e);
      }
    }
  }

  /** Prometheus knows the workers only through Compose's DNS. */
  private static void assertWorkersSharePartitions(Compose compose) {
    eventually(() -> assertThat(compose.values("panelmix_assigned_partitions > 0")).hasSize(2));
  }

  private static void assertSnapshotIsSummarised(Compose compose) throws IOException {
    compose.panelmix("publish", SMALL, "--panel-id=small", "--gamma=1");
    JsonNode watched =
        summaryIn(
            compose.panelmix(
                "watch", "--from-beginning", "--count=1", "--panel-id=small", "--json"));
    JsonNode run =
        summaryIn(
            engine.run(
                "docker",
                "run",
                "--rm",
                "--read-only",
                "--network=none",
                IMAGE,
                "run",
                "/opt/panelmix/" + SMALL,
                "--gamma=1",
                "--json"));
    assertThat(watched.get("guarantee").asText()).isEqualTo("PERFECT");
    for (String field : List.of("logEvidence", "assignments")) {
      assertThat(watched.get(field)).as(field).isNotNull().isEqualTo(run.get(field));
    }
    String perfect = "sum(panelmix_snapshots_total{guarantee='PERFECT'})";
    eventually(() -> assertThat(compose.values(perfect)).containsExactly("1"));
  }

  /** An assignment needs the stream's snapshot, a worker's model of it, and the stream again. */
  private static void assertEventsAreAssigned(Compose compose) {
    // It owns shards only once RocksDB has loaded and opened the stores.
    eventually(() -> assertThat(compose.values("panelmix_stream_shards")).containsExactly("6"));
    List<String> events = new ArrayList<>();
    for (String entity : List.of("ann", "bob")) {
      for (int time = 0; time < 4; time++) {
        events.add(EVENT.formatted(entity, time, time % 2 == 0 ? "browse" : "buy"));
      }
    }
    compose.send("panelmix.events", events);
    eventually(
        () -> assertThat(compose.values("panelmix_stream_assigned_entities")).containsExactly("2"));
  }

  private static void assertHealthy(Compose compose, String service) {
    eventually(
        () ->
            assertThat(compose.containers(service))
                .as(service)
                .isNotEmpty()
                .allSatisfy(
                    container -> {
                      assertThat(container.at("/State/Status").asText()).isEqualTo("running");
                      assertThat(container.get("RestartCount").asInt()).isZero();
                      // Prometheus has no health check.
                      assertThat(container.at("/State/Health/Status").asText())
                          .isEqualTo(service.equals("prometheus") ? "" : "healthy");
                    }));
  }

  /** The signal must get through the launcher, or the engine kills the process after its grace. */
  private static void assertStopsInGoodOrder(Compose compose, String service, String lastWords)
      throws IOException {
    compose.run("stop", List.of(service));
    assertThat(compose.containers(service))
        .isNotEmpty()
        .allSatisfy(
            container ->
                assertThat(engine.run("docker", "logs", container.get("Id").asText()))
                    .contains(lastWords));
  }

  private static JsonNode summaryIn(String output) throws IOException {
    return new ObjectMapper().readTree(output.substring(output.indexOf("{\"")));
  }
}
