package io.panelmix.external;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.panelmix.analysis.Settings;
import io.panelmix.broker.TestKafka;
import io.panelmix.stream.config.StreamKeys;
import io.panelmix.stream.config.StreamSettings;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.config.SettingSources;
import io.panelmix.worker.config.WorkerConfig;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What can be checked of the deployment files without a container engine. */
class DeploymentTest {
  @Test
  void composeAgreesWithTheWorker() throws IOException {
    WorkerConfig worker = inImage(Deployment.composeVariables("worker"));
    String grace = Deployment.yaml("docker-compose.yml").findValue("stop_grace_period").asText();
    assertThat(Duration.parse("PT" + grace)).isGreaterThan(worker.get(ConfigKey.SHUTDOWN_GRACE));
    assertThat(Deployment.yaml("deploy/prometheus/prometheus.yml").findValue("port").asInt())
        .isEqualTo(worker.get(ConfigKey.METRICS_PORT));
    assertThat(Deployment.composeVariables("kafka").get("KAFKA_ADVERTISED_LISTENERS"))
        .contains("://" + worker.get(ConfigKey.BOOTSTRAP_SERVERS));
  }

  @Test
  void composeAndKubernetesAgreeWithTheStream() throws IOException {
    Map<String, String> ofCompose = Deployment.composeVariables("stream");
    ofCompose.remove("JAVA_OPTS");
    Map<String, String> ofPod = Deployment.variablesIn("deploy/kubernetes/worker.env");
    ofPod.putAll(Deployment.variablesIn("deploy/kubernetes/stream.env"));
    StreamSettings compose = new StreamSettings(inImage(ofCompose), states -> Settings.defaults());
    StreamSettings pod = new StreamSettings(inImage(ofPod), states -> Settings.defaults());
    JsonNode manifest = Deployment.yaml("deploy/kubernetes/stream.yaml");

    assertThat(
            Duration.parse(
                "PT"
                    + Deployment.yaml("docker-compose.yml")
                        .at("/services/stream/stop_grace_period")
                        .asText()))
        .isGreaterThan(compose.get(ConfigKey.SHUTDOWN_GRACE));
    assertThat(Duration.ofSeconds(manifest.findValue("terminationGracePeriodSeconds").asInt()))
        .isGreaterThan(pod.get(ConfigKey.SHUTDOWN_GRACE));
    assertThat(manifest.findValue("containerPort").asInt())
        .isEqualTo(pod.get(ConfigKey.METRICS_PORT));
    assertThat(manifest.findValuesAsText("mountPath")).anyMatch(pod.stateDirectory()::startsWith);
  }

  @Test
  void composeAndTestcontainersRunTheKafkaOfTheEmbeddedBroker() throws IOException {
    assertThat(Deployment.composeImage("kafka")).isEqualTo(TestKafka.IMAGE);
  }

  @Test
  void kubernetesAgreesWithTheWorker() throws IOException {
    WorkerConfig worker = inImage(Deployment.variablesIn("deploy/kubernetes/worker.env"));
    JsonNode pod = Deployment.yaml("deploy/kubernetes/deployment.yaml");
    assertThat(Duration.ofSeconds(pod.findValue("terminationGracePeriodSeconds").asInt()))
        .isGreaterThan(worker.get(ConfigKey.SHUTDOWN_GRACE));
    assertThat(pod.findValue("containerPort").asInt())
        .isEqualTo(worker.get(ConfigKey.METRICS_PORT));
    assertThat(pod.findValuesAsText("path")).containsOnly("/healthz", "/readyz");
  }

  @Test
  @Tag("long")
  void kafkaAcceptsTheBrokerSettingsOfCompose() throws IOException {
    Properties properties = new Properties();
    Deployment.composeVariables("kafka")
        .forEach(
            (variable, value) ->
                properties.put(
                    variable
                        .substring("KAFKA_".length())
                        .toLowerCase(Locale.ROOT)
                        .replace('_', '.'),
                    value.replace("kafka:", "localhost:")));
    assertThat(KafkaConfig.fromProps(properties, false).values().keySet())
        .containsAll(properties.stringPropertyNames());
  }

  @Test
  @Tag("long")
  void composeAndPrometheusAcceptTheirFiles() {
    assertThat(Program.run("docker-compose", "config", "--services").lines())
        .contains("kafka", "worker", "stream", "prometheus", "grafana");
    assertThat(Program.run("promtool", "check", "config", "deploy/prometheus/prometheus.yml"))
        .contains("rules found");
    assertThat(Program.run("promtool", "test", "rules", "deploy/prometheus/alerts-test.yml"))
        .contains("SUCCESS");
  }

  /** A worker ignores variables that it does not know, so a misspelt one must be caught here. */
  private static WorkerConfig inImage(Map<String, String> given) throws IOException {
    Map<String, String> variables = new HashMap<>(Deployment.variablesIn("deploy/Dockerfile"));
    variables.putAll(given);
    Map<String, String> settings = SettingSources.ofEnvironment(variables, StreamKeys.all());
    assertThat(settings).hasSameSizeAs(variables);
    return WorkerConfig.of(settings, StreamKeys.all());
  }
}
