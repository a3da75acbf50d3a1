package io.panelmix.external;

import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Images made from this machine's programs, in place of the published ones. */
final class StandIns {
  /** The Dockerfile's base images. */
  static final List<String> BUILD_ARGUMENTS =
      List.of("--build-arg=BUILD_IMAGE=stand-in/maven", "--build-arg=RUNTIME_IMAGE=stand-in/java");

  /** As src/test/docker/settings.xml has it. */
  private static final String BRIDGE = "172.17.0.1";

  private static final String PORT = "8000";

  private final Path repository =
      Path.of(
          System.getProperty(
              "localRepository", System.getProperty("user.home") + "/.m2/repository"));
  private final Path kafkaTools;

  StandIns() {
    Prerequisites.needPrograms("mvn", "prometheus", "promtool", "python3", "wget");
    Prerequisites.need(
        Files.exists(repository.resolve("org/apache/maven/plugins/maven-assembly-plugin")),
        "the plugins that package panelmix; run mvn -DskipTests package once");
    kafkaTools = Prerequisites.fetched("kafka-tools.jar");
  }

  /** Kafka and Prometheus also get the published names, so that their users run unchanged. */
  void makeIn(DockerEngine engine) throws IOException {
    engine.awaitReady();
    List<String> command = new ArrayList<>();
    command.add("src/test/docker/stand-ins");
    command.add(engine.scratch("stand-ins").toString());
    command.add(System.getProperty("java.home"));
    command.add(kafkaTools.toString());
    Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> entry.endsWith(".jar"))
        .forEach(command::add);
    Program.run(engine.beside(command));
    for (String service : List.of("kafka", "prometheus")) {
      engine.run("docker", "tag", "stand-in/" + service, Deployment.composeImage(service));
    }
  }

  /** Serves the local Maven repository to the engine's builds. */
  Program serveRepository(DockerEngine engine) {
    Program server =
        Program.start(
            engine.beside(
                List.of(
                    "python3", "-m", "http.server", "-b", BRIDGE, "-d", repository + "/", PORT)));
    List<String> probe = List.of("wget", "--spider", "http://" + BRIDGE + ":" + PORT);
    await().atMost(Stack.PATIENCE).until(() -> Program.succeeds(engine.beside(probe)));
    return server;
  }
}
