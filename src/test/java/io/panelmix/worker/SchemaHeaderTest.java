package io.panelmix.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.avro.FakeRegistry;
import io.panelmix.avro.SnapshotMapping;
import io.panelmix.avro.SummaryMapping;
import io.panelmix.avro.WireCodec;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.schema.PanelSnapshot;
import io.panelmix.schema.SnapshotSeries;
import io.panelmix.schema.TransitionCount;
import io.panelmix.worker.config.ConfigKey;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A bare value whose schema is named in a header, on a real broker. */
class SchemaHeaderTest {
  private static final String CONFLUENT = "__value_schema_id";

  @AutoClose private final TestStream stream = new TestStream(1);

  @Test
  void theSchemaInAHeaderIsFollowedOrTheRecordIsRefused() throws IOException {
    Schema swapped =
        new Schema.Parser()
            .parse(
                PanelSnapshot.getClassSchema()
                    .toString()
                    .replace("fromState", "#")
                    .replace("toState", "fromState")
                    .replace("#", "toState"));
    try (FakeRegistry registry = new FakeRegistry()) {
      String byGuid = send(CONFLUENT, registry.guidHeader(swapped));
      String byId = send(CONFLUENT, new byte[] {0, 0, 0, 0, 1});
      String ofTable =
          swapped
              .toString()
              .replace("PanelSnapshot", "KsqlDataSourceSchema")
              .replace("fromState", "FROMSTATE");
      String byTool = send(CONFLUENT, registry.guidHeader(new Schema.Parser().parse(ofTable)));
      send(CONFLUENT, new byte[] {0, 0, 0, 0, 9});
      send(CONFLUENT, "nonsense".getBytes(UTF_8));
      send("apicurio.value.globalId", new byte[8]);

      stream.runWorkerUntilVerified("registry-url=" + registry.url());

      assertThat(stream.history().summaries())
          .containsOnlyKeys(byGuid, byId, byTool)
          .allSatisfy(
              (source, summary) ->
                  assertThat(SummaryMapping.fromRecord(summary).clusters().get(0).rowCounts())
                      .map(Number::intValue)
                      .containsExactly(0, 9));
    }
    send(CONFLUENT, new byte[] {0, 0, 0, 0, 1});
    stream.runWorkerUntilVerified();
    assertThat(stream.history().deadLetters().values())
        .hasSize(4)
        .allMatch(letter -> letter.getKind() == DeadLetterKind.UNDECODABLE);
  }

  /** Nine transitions from the first state under our schema, and from the second if swapped. */
  private String send(String header, byte[] schema) {
    PanelSnapshot record = SnapshotMapping.toRecord(TestSnapshots.tiny("p", "1"));
    record.setSeries(List.of(new SnapshotSeries("s", null, List.of(new TransitionCount(0, 1, 9)))));
    byte[] single = WireCodec.singleObject(record);
    ProducerRecord<byte[], byte[]> bare =
        new ProducerRecord<>(
            stream.topic(ConfigKey.SNAPSHOTS_TOPIC), Arrays.copyOfRange(single, 10, single.length));
    bare.headers().add(header, schema);
    return stream.send(bare);
  }
}
