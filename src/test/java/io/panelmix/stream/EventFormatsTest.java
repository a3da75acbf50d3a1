package io.panelmix.stream;

import static io.panelmix.stream.Events.START;
import static io.panelmix.stream.Events.spelt;
import static io.panelmix.stream.Events.word;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.avro.FakeRegistry;
import io.panelmix.avro.WireCodec;
import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.schema.EntityEvent;
import io.panelmix.stream.format.KeyKind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EventFormatsTest {
  private static final Schema CLICK =
      new Schema.Parser()
          .parse(
              """
      {"type": "record", "name": "Click", "fields": [
        {"name": "tags", "type": {"type": "array", "items": "string"}},
        {"name": "page", "type": {"type": "enum", "name": "Page", "symbols": ["a", "b"]}},
        {"name": "user", "type": ["null", {"type": "record", "name": "User", "fields": [{"name": "id", "type": "long"}]}]},
        {"name": "at", "type": {"type": "long", "logicalType": "timestamp-micros"}}]}
      """);
  private static final String[] CLICK_FIELDS = {
    "entity-field=user.id", "time-field=at", "state-field=page"
  };

  @TempDir Path folder;

  @Test
  void everySpellingOfATimeFindsItsPlace() {
    List<String> times =
        List.of(
            "-5",
            "\"2020-03-01\"",
            "\"2020-03-02T00:00:00.001Z\"",
            "\"2020-03-02T05:30:00.002+05:30\"",
            "1583107200003",
            "\"1583107200004\"",
            "1.583107200005e12",
            "\"2020-03-02 00:00:00.006999\"",
            "1583107200007",
            "\"20200302T000001Z\"",
            "\"2020-03-02T00:01\"");
    try (DrivenStream stream = new DrivenStream(folder, "grace=30000d")) {
      for (int at = times.size() - 1; at >= 0; at--) {
        stream.send(
            "{\"entity\": \"x\", \"time\": %s, \"state\": \"%c\"}"
                .formatted(times.get(at), 'a' + at));
      }

      assertThat(stream.deadLetters()).isEmpty();
      assertThat(spelt(stream.refreshedPanel())).containsExactly("x:abcdefghijk");
    }
  }

  @Test
  void jsonMayNestItsFieldsUseNumbersAndTakeKafkasTime() {
    try (DrivenStream stream =
        new DrivenStream(
            folder,
            "entity-field=user.id",
            "time-field=none",
            "state-field=level",
            "states=1,2.5,true")) {
      stream.send(
          "\ufeff {\"other\": {\"level\": [7, {}]}, \"user\": {\"name\": {}, \"id\": 17}, \"level\": 1.0}\n");
      stream.send("{\"user.id\": \"17\", \"level\": 2.5, \"forget\": false}");
      stream.send("any key", "{\"user\": {\"id\": 17}, \"level\": true}".getBytes(UTF_8));
      stream.send("{\"user\": {\"id\": 123456789012345678901}, \"level\": \"1\"}");

      assertThat(spelt(stream.refreshedPanel()))
          .containsExactly("17:12.5true", "123456789012345678901:1");
    }
  }

  @Test
  void ourOwnAvroRecordNeedsNoSettings() {
    byte[] second = WireCodec.singleObject(new EntityEvent("x", START + 1, "b"));
    try (DrivenStream stream = new DrivenStream(folder)) {
      stream.send(null, WireCodec.singleObject(new EntityEvent("x", START, "a")));
      stream.send(null, Arrays.copyOfRange(second, 10, second.length));

      assertThat(spelt(stream.refreshedPanel())).containsExactly("x:ab");
    }
  }

  @Test
  void anyAvroRecordIsReadInEachFramingAndARegistrysOutageIsWaitedOut() throws IOException {
    Path schemas = Files.createDirectory(folder.resolve("schemas"));
    Files.writeString(schemas.resolve("Click.avsc"), CLICK.toString());
    try (FakeRegistry registry = new FakeRegistry();
        DrivenStream stream =
            new DrivenStream(
                folder,
                Stream.concat(
                        Stream.of(CLICK_FIELDS),
                        Stream.of("schema-folder=" + schemas, "registry-url=" + registry.url()))
                    .toArray(String[]::new))) {
      byte[] prefix = ByteBuffer.allocate(5).put((byte) 0).putInt(registry.add(CLICK)).array();
      registry.answer(1, 401, "{}");
      stream.send(null, KeyKind.join(prefix, bare(click(3, "a"))).get());
      stream.send(
          new TestRecord<>(
              null,
              bare(click(4, "a")),
              new RecordHeaders().add("__value_schema_id", prefix),
              DrivenStream.NOW));
      stream.send(null, singleObject(click(1, "a")));
      ByteArrayOutputStream container = new ByteArrayOutputStream();
      try (DataFileWriter<GenericRecord> writer =
          new DataFileWriter<GenericRecord>(new GenericDatumWriter<>()).create(CLICK, container)) {
        writer.append(click(2, "b"));
      }
      stream.send(null, container.toByteArray());

      assertThat(stream.deadLetters()).isEmpty();
      assertThat(spelt(stream.refreshedPanel())).containsExactly("17:abaa");
    }
  }

  @Test
  void eachBadEventBecomesADeadLetterWithItsReasonAndTheStreamGoesOn() {
    Map<String, String> reasons = new LinkedHashMap<>();
    reasons.put("", "empty");
    reasons.put("x,1,a", "not a JSON object");
    reasons.put("[1]", "not a JSON object");
    reasons.put("{'entity': 'x', 'time': 1", "not valid JSON");
    reasons.put("{'entity': 'x', 'time': 1, 'state': 'a'} {}", "one event in a record");
    reasons.put("{'a':".repeat(5000), "not valid JSON");
    reasons.put("{'time': 1, 'state': 'a'}", "'entity' is missing");
    reasons.put("{'entity': 'x', 'time': 1, 'state': null}", "'state' is missing or null");
    reasons.put("{'entity': 'x', 'state': 'a'}", "'time' is missing");
    reasons.put("{'entity': ['x'], 'time': 1, 'state': 'a'}", "neither text nor a number");
    reasons.put("{'entity': '', 'time': 1, 'state': 'a'}", "1 to 1000 characters");
    reasons.put("{'entity': '" + "x".repeat(1001) + "', 'time': 1, 'state': 'a'}", "not 1001");
    reasons.put("{'entity': '\\ud800', 'time': 1, 'state': 'a'}", "Unicode");
    reasons.put("{'entity': 'x', 'time': 1, 'state': 'c'}", "'c' is not among --states");
    reasons.put("{'entity': 'x', 'time': '2020-02-30T00:00:00Z', 'state': 'a'}", "ISO 8601");
    reasons.put("{'entity': 'x', 'time': '1/2/2020', 'state': 'a'}", "ISO 8601");
    reasons.put("{'entity': 'x', 'time': true, 'state': 'a'}", "ISO 8601");
    reasons.put("{'entity': 'x', 'time': -9223372036854775808, 'state': 'a'}", "ISO 8601");
    reasons.put("{'entity': 'x', 'time': 1e30, 'state': 'a'}", "future");
    reasons.put("{'entity': 'x', 'forget': 'please'}", "true or false");
    try (DrivenStream stream = new DrivenStream(folder, "states=a,b")) {
      reasons.forEach(
          (event, reason) -> {
            byte[] value = event.replace('\'', '"').getBytes(UTF_8);
            stream.send("key", value);
            DeadLetter letter = stream.deadLetters().get(0);
            assertThat(letter.getReason()).contains(reason);
            assertThat(letter.getValue()).isEqualTo(ByteBuffer.wrap(value));
            assertThat(letter.getSourceTopic()).hasToString("panelmix.events");
          });
      stream.send(null, null);
      stream.send("\0\0\0\0\1\2x", null);
      stream.send(null, new byte[2 << 20]);
      stream.send(word("x", START, "ab"));

      List<DeadLetter> letters = stream.deadLetters();
      assertThat(letters)
          .extracting(DeadLetter::getKind)
          .containsExactly(
              DeadLetterKind.INVALID, DeadLetterKind.INVALID, DeadLetterKind.UNDECODABLE);
      assertThat(letters.get(2).getReason()).contains("too large to copy");
      assertThat(spelt(stream.refreshedPanel())).containsExactly("x:ab");
      assertThat(stream.count("events", "dead_letter")).isEqualTo(reasons.size() + 3);
    }
  }

  @Test
  void noChangedByteOfAnEventStopsTheStream() throws IOException {
    Files.writeString(folder.resolve("Click.avsc"), CLICK.toString());
    List<byte[]> events =
        List.of(
            singleObject(click(1, "a")),
            "{\"user\":{\"id\":1},\"at\":\"2020-03-02T00:00:00+01:00\",\"page\":\"é\"}"
                .getBytes(UTF_8));
    try (DrivenStream stream =
        new DrivenStream(
            folder,
            Stream.concat(Stream.of(CLICK_FIELDS), Stream.of("schema-folder=" + folder))
                .toArray(String[]::new))) {
      int sent = 0;
      for (byte[] event : events) {
        for (int bit = 0; bit < 8 * event.length; bit++, sent++) {
          byte[] damaged = event.clone();
          damaged[bit / 8] ^= (byte) (1 << bit % 8);
          stream.send(null, damaged);
        }
      }

      assertThat(
              Stream.of("accepted", "late", "dead_letter")
                  .mapToInt(outcome -> stream.count("events", outcome))
                  .sum())
          .isEqualTo(sent);
    }
  }

  private static GenericRecord click(int second, String page) {
    GenericRecord user =
        new GenericRecordBuilder(CLICK.getField("user").schema().getTypes().get(1))
            .set("id", 17L)
            .build();
    return new GenericRecordBuilder(CLICK)
        .set("tags", List.of("x", "y"))
        .set("page", new GenericData.EnumSymbol(CLICK.getField("page").schema(), page))
        .set("user", user)
        .set("at", (START + 1000L * second) * 1000)
        .build();
  }

  private static byte[] singleObject(GenericRecord record) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new BinaryMessageEncoder<GenericRecord>(GenericData.get(), CLICK).encode(record, bytes);
    return bytes.toByteArray();
  }

  private static byte[] bare(GenericRecord record) throws IOException {
    byte[] framed = singleObject(record);
    return Arrays.copyOfRange(framed, 10, framed.length);
  }
}
