package io.panelmix.worker.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueSlicesTest {
  private static final byte[] KEY = {1};
  private static final int LIMIT = 2000;
  private static final int ROOM =
      ValueSlices.room(
          LIMIT - PanelHeaders.size(PanelHeaders.of(PanelHeaders.SOURCE, "t:0:1")), KEY);

  private final List<String> incomplete = new ArrayList<>();
  private final ValueSlices slices = new ValueSlices((key, source) -> incomplete.add(source));
  private final List<byte[]> joined = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"0,0,1", "1,0,1", "1,1,2", "3,0,3", "3,1,4"})
  void splitsOnlyPastTheLimit(int rooms, int extra, int count) {
    byte[] value = noise(rooms * ROOM + extra);
    List<ProducerRecord<byte[], byte[]>> records = split(value, "t:0:1");
    records.forEach(this::receive);
    assertThat(records).hasSize(count);
    assertThat(joined).containsExactly(value);
  }

  @Test
  void joinsTheInterleavedSlicesOfTwoWorkers() {
    byte[] one = noise(3 * ROOM);
    byte[] other = noise(3 * ROOM - 1);
    for (int part = 0; part < 3; part++) {
      receive(split(one, "t:0:1").get(part));
      receive(split(other, "t:1:1").get(part));
    }
    assertThat(joined).containsExactly(one, other);
  }

  @Test
  void givesNothingForAValueWithASliceMissing() {
    List<ProducerRecord<byte[], byte[]>> records = split(noise(3 * ROOM), "t:0:1");
    List.of(1, 2, 0, 2).forEach(part -> receive(records.get(part)));
    assertThat(joined).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1,2", "0,2", "0,1"})
  void reportsAValueThatLacksItsStartMiddleOrEndOnce(int first, int second) {
    List<ProducerRecord<byte[], byte[]>> records = split(noise(3 * ROOM), "t:0:1");
    List.of(first, second).forEach(part -> receive(records.get(part)));
    split(noise(2 * ROOM), "t:0:2").forEach(this::receive);
    slices.end();

    assertThat(incomplete).containsExactly("t:0:1");
    assertThat(joined).hasSize(1);
  }

  private void receive(ProducerRecord<byte[], byte[]> sent) {
    ConsumerRecord<byte[], byte[]> record = new ConsumerRecord<>("s", 0, 0, KEY, sent.value());
    sent.headers().forEach(record.headers()::add);
    slices.join(record).ifPresent(joined::add);
  }

  private static List<ProducerRecord<byte[], byte[]>> split(byte[] value, String source) {
    return ValueSlices.split(
        new OutgoingRecord.Result(
            "s", KEY, value, List.of(PanelHeaders.of(PanelHeaders.SOURCE, source))),
        LIMIT);
  }

  private static byte[] noise(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }
}
