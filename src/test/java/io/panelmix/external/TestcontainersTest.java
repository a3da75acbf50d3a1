package io.panelmix.external;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The tests that need Kafka, once more with the broker in a container. */
@Tag("long")
class TestcontainersTest {
  @Test
  void theIntegrationTestsPassThroughTestcontainers() throws IOException {
    List<String> classes = BrokerSuite.classNames();
    assertThat(classes)
        .contains("io.panelmix.worker.WorkerTest", "io.panelmix.cli.KafkaCommandsTest");
    StandIns standIns = new StandIns();
    try (DockerEngine engine = new DockerEngine()) {
      standIns.makeIn(engine);
      String output = Program.run(suite(engine, classes), Duration.ofMinutes(20));
      assertThat(output).containsPattern("Through Testcontainers, [1-9]");
      System.out.print(output);
    }
  }

  private static ProcessBuilder suite(DockerEngine engine, List<String> classes) {
    List<String> command =
        Program.java("-Xmx3g", BrokerSuite.class, classes.toArray(String[]::new)).command();
    // Testcontainers notes the engine that it found in the user's home.
    command.addAll(1, List.of("-Dtest.broker=container", "-Duser.home=" + engine.scratch("")));
    ProcessBuilder suite = engine.beside(command);
    suite.environment().put("TESTCONTAINERS_HOST_OVERRIDE", "127.0.0.1");
    // Both of these would pull an image.
    suite.environment().put("TESTCONTAINERS_RYUK_DISABLED", "true");
    suite.environment().put("TESTCONTAINERS_CHECKS_DISABLE", "true");
    return suite;
  }
}
