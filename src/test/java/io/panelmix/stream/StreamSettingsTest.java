package io.panelmix.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelmix.analysis.Settings;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.stream.config.StreamKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamSettingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      panel-id=                      | either --panel-id
      panel-field=site               | either --panel-id
      refresh=0                      | longer than 0
      grace=soon                     | a time such as
      window=1                       | from 2 to 10000
      window=999999w                 | at most 365000d
      time-step=wave                 | event, or a length
      time-step=3                    | event, or a length
      states=a,b,a                   | listed twice
      states=a,,b                    | empty name
      min-change=2                   | from 0 to 1
      assignments-format=xml         | avro, json
      state-field=entity             | name the same field
      events-topic=panelmix.models   | name the same topic
      kafka.processing.guarantee=at_least_once | must stay exactly_once_v2
      kafka.state.dir=elsewhere      | is set by state-dir
      """)
  void aBadSettingIsRefusedByName(String setting, String message) {
    assertThatThrownBy(
            () -> StreamsProperties.of(DrivenStream.settings(folder, Settings.defaults(), setting)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aKafkaPropertyReachesStreamsOrItsClients() {
    Properties properties =
        StreamsProperties.of(
            DrivenStream.settings(
                folder,
                Settings.defaults(),
                "kafka.num.standby.replicas=1",
                "kafka.sasl.mechanism=PLAIN",
                "kafka.producer.compression.type=zstd",
                "kafka.group.instance.id=one"));

    assertThat(properties)
        .containsEntry("num.standby.replicas", "1")
        .containsEntry("processing.guarantee", "exactly_once_v2")
        .containsEntry("admin.sasl.mechanism", "PLAIN")
        .containsEntry("consumer.sasl.mechanism", "PLAIN")
        .containsEntry("producer.sasl.mechanism", "PLAIN")
        .containsEntry("producer.compression.type", "zstd")
        .containsEntry("main.consumer.group.instance.id", "one")
        .doesNotContainKey("consumer.group.instance.id");
  }

  @Test
  void streamsOfDifferentPanelsShareNoGroup() {
    assertThat(
            Stream.of("shop", "a.b", "a_b", "a b", "ä".repeat(1000))
                .map(
                    id ->
                        DrivenStream.settings(folder, Settings.defaults(), "panel-id=" + id)
                            .applicationId()))
        .doesNotHaveDuplicates()
        .allMatch(id -> id.matches("panelmix-stream-[a-z0-9]{1,16}"));
  }

  /** Internal topics and the stores' folders are named after these. */
  @Test
  void theTopologyKeepsItsNamesAndItsOrder() {
    try (DrivenStream stream = new DrivenStream(folder)) {
      assertThat(stream.description)
          .containsSubsequence(
              "Sub-topology: 0",
              "panelmix.events",
              "Sub-topology: 1",
              "[shards-repartition]",
              "stores: [entities]",
              "Sub-topology: 2",
              "[collectors-repartition]",
              "stores: [samples]");
    }
  }

  @Test
  void theManualListsEverySettingAndMeter() throws IOException {
    String manual = Files.readString(Path.of("docs/stream.md"));
    assertThat(StreamKeys.all())
        .allSatisfy(
            setting ->
                assertThat(manual.contains("`" + setting.name() + "`"))
                    .as(setting.name())
                    .isTrue());
    try (DrivenStream stream = new DrivenStream(folder)) {
      assertThat(stream.registry.getMeters())
          .isNotEmpty()
          .allSatisfy(
              meter ->
                  assertThat(manual.contains("`" + meter.getId().getName().replace('.', '_')))
                      .as(meter.getId().getName())
                      .isTrue());
    }
  }
}
