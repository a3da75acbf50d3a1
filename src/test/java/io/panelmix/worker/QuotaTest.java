package io.panelmix.worker;

import static io.panelmix.worker.TestSnapshots.tiny;
import static io.panelmix.worker.TestStream.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.worker.client.ClientFaults;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A producer's quota that holds a transaction far past its usual timeout, on a real broker. */
@Tag("long")
class QuotaTest {
  @AutoClose private final TestStream stream = new TestStream(2);

  @Test
  void aLargeDeadLetterGetsThroughWholeAndOtherPartitionsGoOn() {
    byte[] noise = noise();
    String heavy = stream.send(0, "p", noise);

    try (RunningWorker worker = stream.startWorker(throttle(stream))) {
      eventually().until(() -> worker.meter("panelmix.transactions", "result", "failed") > 0);
      String other = stream.send(1, tiny("q", "1"));
      assertThat(stream.history().verified().summaries()).containsOnlyKeys(other);
    }
    assertThat(stream.history().deadLetters().get(heavy).getValue())
        .isEqualTo(ByteBuffer.wrap(noise));
  }

  static byte[] noise() {
    byte[] noise = new byte[7_000_000];
    new Random(1).nextBytes(noise);
    return noise;
  }

  /** Gives the setting of a worker that may write 256 KiB a second. */
  static String throttle(TestStream stream) {
    String client = stream.settings().get("group-id");
    ClientQuotaEntity entity = new ClientQuotaEntity(Map.of(ClientQuotaEntity.CLIENT_ID, client));
    ClientQuotaAlteration.Op rate = new ClientQuotaAlteration.Op("producer_byte_rate", 262_144.0);
    try (Admin admin = stream.admin()) {
      ClientFaults.await(
          admin.alterClientQuotas(List.of(new ClientQuotaAlteration(entity, List.of(rate)))).all());
    }
    return "kafka.producer.client.id=" + client;
  }
}
