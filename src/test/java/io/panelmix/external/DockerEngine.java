package io.panelmix.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/** A Docker engine in namespaces of its own, from which no other engine or host can be reached. */
final class DockerEngine implements AutoCloseable {
  private final Path folder =
      Path.of(System.getProperty("java.io.tmpdir"), "panelmix-" + UUID.randomUUID());
  private final Program engine;

  DockerEngine() {
    Prerequisites.need(
        Program.succeeds(new ProcessBuilder("unshare", "--net", "--mount", "true")),
        "root on Linux, to make namespaces");
    Prerequisites.needPrograms("dockerd", "containerd", "docker", "iptables", "ip", "pkill");
    engine = Program.start(new ProcessBuilder("src/test/docker/engine", folder.toString()));
  }

  void awaitReady() {
    await("the Docker engine")
        .atMost(Stack.PATIENCE)
        .failFast(() -> assertThat(engine.isAlive()).as(engine::output).isTrue())
        .untilAsserted(
            () ->
                assertThat(Files.exists(folder.resolve("enter")) && answers())
                    .as(engine::output)
                    .isTrue());
  }

  /** A new path for scratch files, which go when the engine does. */
  Path scratch(String name) {
    return folder.resolve(name);
  }

  /**
   * The command, run beside the engine and ended with it. It gets none of the user's variables or
   * settings, which could name another engine.
   */
  ProcessBuilder beside(List<String> command) {
    ProcessBuilder entered = new ProcessBuilder(folder.resolve("enter").toString());
    entered.command().addAll(command);
    entered.environment().clear();
    // The engine's own client comes first: a newer one may lack the plugin that builds.
    entered.environment().put("PATH", "/usr/bin:" + System.getenv("PATH"));
    entered.environment().put("HOME", folder.toString());
    entered.environment().put("LANG", "C.UTF-8");
    entered.environment().put("DOCKER_HOST", "unix:///run/docker.sock");
    entered.environment().put("DOCKER_BUILDKIT", "1");
    entered.environment().put("COMPOSE_HTTP_TIMEOUT", Long.toString(Stack.PATIENCE.toSeconds()));
    return entered;
  }

  String run(String... command) {
    return Program.run(beside(List.of(command))).strip();
  }

  private boolean answers() {
    return Program.succeeds(beside(List.of("docker", "version")));
  }

  @Override
  public void close() throws IOException {
    try (engine) {
      engine.endInput();
      assertThat(folder).as(engine::output).doesNotExist();
    }
  }
}
