package io.panelmix.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.panelmix.analysis.Settings;
import io.panelmix.model.GammaPrior;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.schema.PanelSnapshot;
import io.panelmix.schema.SnapshotModel;
import io.panelmix.schema.SnapshotRange;
import io.panelmix.schema.SnapshotSeries;
import io.panelmix.schema.TransitionCount;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The property holds for every input, so it raises no false alarms. */
class SnapshotMappingTest {
  @Property(tries = 150, seed = "1")
  void anySnapshotSurvivesTheWire(@ForAll long seed) {
    Snapshot snapshot = Snapshots.random(seed);
    Snapshots.assertSame(
        throughBytes(SnapshotMapping.toRecord(snapshot), Settings.defaults()), snapshot);
  }

  @Test
  void nullSettingsComeFromTheBase() {
    Settings base = Settings.builder().draws(7).gamma(GammaPrior.fixed(3)).threads(5).build();
    PanelSnapshot record = Snapshots.smallRecord();
    record.setSampling(null);
    record.setModel(new SnapshotModel());
    assertThat(throughBytes(record, base).settings()).usingRecursiveComparison().isEqualTo(base);
  }

  @Test
  void defaultBudgetsAreLeftToTheReader() {
    Settings base = Settings.builder().budget(2).memoryMegabytes(100).build();
    assertThat(throughBytes(Snapshots.smallRecord(), base).settings().budget())
        .isEqualTo(base.budget());
  }

  @Test
  void aRangeAloneCutsTheDefaultPrior() {
    PanelSnapshot record = Snapshots.smallRecord();
    record.setModel(new SnapshotModel(null, null, null, null, null, new SnapshotRange(0.5, 2.0)));
    assertThat(throughBytes(record, Settings.defaults()).settings().model().gamma())
        .isEqualTo(GammaPrior.hierarchical(2, 2).within(0.5, 2));
  }

  @Test
  void nullAndMinusOneBothBreakTheChain() {
    PanelSnapshot record = Snapshots.smallRecord();
    record.setSeries(List.of(new SnapshotSeries("s", Arrays.asList(0, null, 1, -1, 2, 1), null)));
    Panel panel = throughBytes(record, Settings.defaults()).panel();
    assertThat(panel.counts(0)).containsExactly(0, 0, 0, 0, 0, 0, 0, 1, 0);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        fault("the snapshot id is past the limit", r -> r.setSnapshotId("x".repeat(1001))),
        fault("the panel id is empty", r -> r.setPanelId("")),
        fault("either values or counts", series(null, null)),
        fault("either values or counts", series(List.of(0, 1), List.of())),
        fault("has the value 3", series(List.of(0, 3), null)),
        fault("from 0 to 3", series(null, List.of(new TransitionCount(0, 3, 1)))),
        fault("from 1 to -1", series(null, List.of(new TransitionCount(1, -1, 1)))),
        fault("negative count", series(null, List.of(new TransitionCount(0, 1, -1)))),
        fault("no series", r -> r.setSeries(List.of())),
        fault("must be null", r -> r.getModel().setGamma(1.0)),
        fault("the panel has 3 states", r -> r.getModel().setGammaRate(List.of(List.of(1.0)))),
        fault("square", r -> r.getModel().setGammaRate(List.of(List.of(1.0, 2.0)))),
        fault("alpha", r -> r.getModel().setAlpha(Double.NaN)),
        fault("draws", r -> r.getSampling().setDraws(0)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void aFaultIsNamed(String words, Consumer<PanelSnapshot> spoil) {
    PanelSnapshot record = Snapshots.smallRecord();
    spoil.accept(record);
    assertThatThrownBy(() -> throughBytes(record, Settings.defaults()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(words);
  }

  private static Arguments fault(String words, Consumer<PanelSnapshot> spoil) {
    return arguments(words, spoil);
  }

  private static Consumer<PanelSnapshot> series(
      List<Integer> values, List<TransitionCount> counts) {
    return record -> record.setSeries(List.of(new SnapshotSeries("s", values, counts)));
  }

  private static Snapshot throughBytes(PanelSnapshot record, Settings base) {
    byte[] bytes = WireCodec.singleObject(record);
    return SnapshotMapping.fromRecord(
        WireCodec.defaults().decode(bytes, PanelSnapshot.class), base);
  }
}
