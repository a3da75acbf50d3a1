package io.panelmix.worker;

import static io.panelmix.worker.TestSnapshots.QUICK;
import static io.panelmix.worker.TestSnapshots.tiny;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.analysis.EngineChoice;
import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.avro.DrawsMapping;
import io.panelmix.avro.FakeRegistry;
import io.panelmix.avro.Snapshot;
import io.panelmix.avro.SummaryMapping;
import io.panelmix.avro.WireCodec;
import io.panelmix.model.Draw;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Guarantee;
import io.panelmix.schema.DeadLetter;
import io.panelmix.schema.DeadLetterKind;
import io.panelmix.schema.DrawBatch;
import io.panelmix.summary.Summary;
import io.panelmix.support.Panels;
import io.panelmix.worker.client.KafkaConnection;
import io.panelmix.worker.client.SnapshotSender;
import io.panelmix.worker.client.ValueSlices;
import io.panelmix.worker.config.ConfigKey;
import io.panelmix.worker.process.Analyzer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What one worker makes of each kind of record, on a real broker. */
class WorkerTest {
  @AutoClose private final TestStream stream = new TestStream(2);
  private final History history = stream.history();

  @Test
  void publishesTheLibrarysSummaryAndOnRequestItsDraws() {
    Panel panel = Panels.sticky(8, 3, 30, 2, 1);
    Settings settings = QUICK.toBuilder().draws(200).memoryMegabytes(64).build();
    Result expected = PanelMix.analyze(panel, settings);
    String source = stream.send(0, new Snapshot("péople", "1", null, panel, settings, true));
    stream.send(1, tiny("no-draws", "1"));
    try (RunningWorker worker = stream.startWorker()) {
      history.verified();
      worker.awaitMeter(2, "panelmix.snapshots", "outcome", "summary", "guarantee", "PERFECT");
      worker.awaitMeter(2, "panelmix.latency");
      worker.awaitMeter(0, "panelmix.lag.records");
    }

    assertThat(SummaryMapping.fromRecord(history.summaries().get(source)))
        .isEqualTo(
            SummaryMapping.fromRecord(SummaryMapping.toRecord(expected.summary(), "", "", null)));
    assertThat(history.on(ConfigKey.SUMMARIES_TOPIC))
        .allMatch(record -> History.header(record, "panelmix.parts") == null)
        .extracting(record -> new String(record.key(), UTF_8))
        .containsExactlyInAnyOrder("péople", "no-draws");
    List<Draw> draws = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : history.on(ConfigKey.DRAWS_TOPIC)) {
      draws.addAll(
          DrawsMapping.toDraws(WireCodec.defaults().decode(record.value(), DrawBatch.class)));
    }
    assertThat(draws.stream().map(Draw::partition))
        .containsExactlyElementsOf(expected.draws().stream().map(Draw::partition).toList());
  }

  @Test
  void deadLettersEachKindOfBadRecordWholeAndGoesOn() {
    byte[] sound = TestSnapshots.bytes(tiny("p", "1"));
    Settings exact =
        QUICK.toBuilder().engine(EngineChoice.EXACT).require(Guarantee.PERFECT).build();
    Map<String, DeadLetterKind> expected = new HashMap<>();
    expected.put(stream.send(0, "p", "{}".getBytes(UTF_8)), DeadLetterKind.UNDECODABLE);
    expected.put(stream.send(0, null, new byte[0]), DeadLetterKind.UNDECODABLE);
    expected.put(stream.send(0, "p", Arrays.copyOf(sound, 40)), DeadLetterKind.UNDECODABLE);
    expected.put(stream.send(0, "another key", sound), DeadLetterKind.INVALID);
    expected.put(stream.send(0, null, null), DeadLetterKind.INVALID);
    expected.put(send(4, QUICK.toBuilder().draws(501).build()), DeadLetterKind.OVER_LIMIT);
    expected.put(send(4, QUICK.toBuilder().budget(101).build()), DeadLetterKind.OVER_LIMIT);
    expected.put(send(501, QUICK), DeadLetterKind.OVER_LIMIT);
    expected.put(send(500, exact), DeadLetterKind.OUT_OF_REACH);
    String keyless = stream.send(0, null, sound);
    try (RunningWorker worker = stream.startWorker("max-draws=500", "max-series=500")) {
      history.verified();
      worker.awaitMeter(3, "panelmix.snapshots", "outcome", "over_limit");
    }

    assertThat(history.summaries()).containsOnlyKeys(keyless);
    for (ConsumerRecord<byte[], byte[]> input :
        history.on(ConfigKey.SNAPSHOTS_TOPIC).subList(0, 9)) {
      String source = ValueSlices.source(input.topic(), input.partition(), input.offset());
      DeadLetter letter = history.deadLetters().get(source);
      assertThat(letter.getKind()).as("%s", letter.getReason()).isEqualTo(expected.get(source));
      assertThat(letter.getReason()).isNotBlank().doesNotContain("Exception");
      assertThat(letter.getKey()).isEqualTo(wrap(input.key()));
      assertThat(letter.getValue()).isEqualTo(wrap(input.value()));
    }
  }

  @Test
  void survivesComputationsThatFailOrRunOutOfHeapOrTime() {
    AtomicInteger unluckyRuns = new AtomicInteger();
    Analyzer analyzer =
        (snapshot, cancelled) -> {
          String id = snapshot.snapshotId();
          if (id.equals("greedy") || (id.equals("unlucky") && unluckyRuns.incrementAndGet() == 1)) {
            throw new OutOfMemoryError();
          }
          if (id.equals("bug")) {
            throw new ArithmeticException("a bug");
          }
          Settings.Builder settings = snapshot.settings().toBuilder();
          if (id.equals("late")) {
            settings.draws(100_000).timeLimit(Duration.ofMillis(1));
          }
          return PanelMix.analyze(snapshot.panel(), settings.build());
        };
    List<String> sources =
        List.of("greedy", "bug", "late", "unlucky").stream()
            .map(id -> stream.send(0, tiny("p", id)))
            .toList();
    try (RunningWorker worker = stream.startWorker(analyzer)) {
      history.verified().assertContinuous();
      assertThat(worker.worker().isLive()).isTrue();
    }

    assertThat(history.summaries()).containsOnlyKeys(sources.get(3));
    assertThat(history.deadLetters().values())
        .extracting(DeadLetter::getKind)
        .containsExactly(
            DeadLetterKind.OVER_LIMIT, DeadLetterKind.FAILED, DeadLetterKind.TIME_LIMIT);
  }

  @Test
  void keepsClusterIdsAcrossARestartUntilATombstone() {
    String[] words = {"a".repeat(40), "a".repeat(40), "a".repeat(40), "ab".repeat(20)};
    Panel before = Panels.ofWords(2, words);
    Panel after =
        Panels.ofWords(2, words[0], words[1], words[2], words[3], words[3], words[3], words[3]);
    String first = stream.send(0, TestSnapshots.of("p", "1", before, QUICK));
    stream.runWorkerUntilVerified();
    String second = stream.send(0, TestSnapshots.of("p", "2", after, QUICK));
    stream.send(0, "p", null);
    stream.runWorkerUntilVerified();
    String third = stream.send(0, TestSnapshots.of("p", "3", after, QUICK));
    stream.runWorkerUntilVerified();

    history.assertContinuous();
    assertThat(history.on(ConfigKey.SUMMARIES_TOPIC).get(2).value()).isNull();
    assertThat(history.on(ConfigKey.STATE_TOPIC).get(2).value()).isNull();
    assertThat(summary(second).assignments())
        .startsWith(summary(first).assignments().toArray(Integer[]::new));
    assertThat(summary(third).assignments()).isNotEqualTo(summary(second).assignments());
    assertThat(summary(third).clusterCountProbabilities())
        .isEqualTo(summary(second).clusterCountProbabilities());
  }

  @Test
  void readsALineageBackOnceItHasLeftTheCache() {
    Panel wide = Panels.sticky(30_000, 2, 3, 1, 1);
    Settings oneCluster = QUICK.toBuilder().maxClusters(1).draws(2).build();
    try (RunningWorker worker = stream.startWorker()) {
      stream.send(0, TestSnapshots.of("p", "1", wide, oneCluster));
      worker.awaitMeter(1, "panelmix.snapshots", "outcome", "summary");
      stream.send(0, tiny("p", "2"));
      history.verified().assertContinuous();
    }
    assertThat(history.on(ConfigKey.STATE_TOPIC).get(0).value().length).isGreaterThan(256 << 10);
  }

  @Test
  void onRequestSkipsASnapshotThatANewerOneWaitsBehind() {
    String old = stream.send(0, tiny("p", "1"));
    String other = stream.send(0, tiny("q", "1"));
    String newest = stream.send(0, tiny("p", "2"));
    stream.send(0, "q", null);
    stream.runWorkerUntilVerified("skip-superseded=true");

    assertThat(history.summaries()).containsOnlyKeys(other, newest);
    assertThat(history.deadLetters().get(old).getKind()).isEqualTo(DeadLetterKind.SUPERSEDED);
  }

  @Test
  void waitsThroughARegistryOutageWhileOtherPartitionsGoOn() throws IOException {
    try (FakeRegistry registry = new FakeRegistry()) {
      String url = "registry-url=" + registry.url();
      String framed;
      try (KafkaConnection connection =
              KafkaConnection.connect(stream.configuration(url, "framing=confluent"));
          SnapshotSender sender = new SnapshotSender(connection)) {
        framed = sender.send(tiny("p", "1"));
      }
      registry.require("a credential that nobody has");
      try (RunningWorker worker = stream.startWorker(url, "threads=1")) {
        worker.awaitMeter(1, "panelmix.registry.waiting.partitions");
        history.awaitOutcomeOf(stream.send(framed.contains(":0:") ? 1 : 0, tiny("q", "1")));
        assertThat(history.hasOutcome(framed)).isFalse();
        registry.require(null);
        assertThat(history.verified().deadLetters()).isEmpty();
        worker.awaitMeter(0, "panelmix.registry.waiting.partitions");
      }
    }
  }

  @Test
  @Tag("long")
  void aRecordThatHasResumedNoLongerCountsAsWaiting() throws IOException {
    HeldAnalyzer held = new HeldAnalyzer();
    try (FakeRegistry registry = new FakeRegistry()) {
      registry.require("a credential that nobody has");
      stream.send(0, tiny("p", "slow"));
      try (RunningWorker worker =
          stream.startWorker(held, "registry-url=" + registry.url(), "framing=confluent")) {
        worker.awaitMeter(1, "panelmix.registry.waiting.partitions");
        registry.require(null);
        held.awaitBegun(1);

        assertThat(worker.meter("panelmix.registry.waiting.partitions")).isZero();
        held.letGo();
      }
    }
  }

  @Test
  void writesTheConfluentFormatOnRequest() throws IOException {
    try (FakeRegistry registry = new FakeRegistry()) {
      registry.require("Bearer sesame");
      stream.send(0, tiny("p", "1"));
      String latest = stream.topic(ConfigKey.SUMMARIES_TOPIC) + ".latest";
      stream.runWorkerUntilVerified(
          "registry-url=" + registry.url(),
          "registry-token=sesame",
          "framing=confluent",
          "latest-topic=" + latest);
      assertThat(stream.compacted(latest).get(0).value()).startsWith(0, 0, 0, 0, 1);
      assertThat(registry.requests()).anyMatch(line -> line.contains(latest + "-value"));
      assertThat(history.on(ConfigKey.SUMMARIES_TOPIC).get(0).value()).startsWith(0, 0, 0, 0, 1);
      assertThat(registry.requests())
          .anyMatch(line -> line.contains(stream.topic(ConfigKey.SUMMARIES_TOPIC) + "-value"));
    }
  }

  private String send(int series, Settings settings) {
    return stream.send(0, TestSnapshots.of("p", "1", Panels.sticky(series, 4, 30, 3, 1), settings));
  }

  private Summary summary(String source) {
    return SummaryMapping.fromRecord(history.summaries().get(source));
  }

  private static ByteBuffer wrap(byte[] bytes) {
    return bytes == null ? null : ByteBuffer.wrap(bytes);
  }
}
