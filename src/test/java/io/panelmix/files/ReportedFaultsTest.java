package io.panelmix.files;

import static io.panelmix.files.Tables.assertRefused;
import static io.panelmix.files.Tables.read;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Settings;
import io.panelmix.panel.Panel;
import io.panelmix.summary.Summary;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that users report in similar tools. */
class ReportedFaultsTest {
  private static final String HEADER = "id,t1,t2,t3,t4 / ";

  private static Summary summary(Panel panel) {
    return PanelMix.analyze(panel, Settings.builder().draws(50).threads(1).build()).summary();
  }

  @Test
  void aMissingValueIsNoStateAndBreaksTheChain() {
    Panel panel = read(HEADER + "p1,a,NA,b,b").panel();

    assertThat(panel.states()).containsExactly("a", "b");
    assertThat(panel.counts(0)).containsExactly(0, 0, 0, 1);
  }

  @Test
  void paddingIsNotAGap() {
    Panel panel = read(HEADER + "p1,a,b,, / p2,a,b,NA,NA / p3,a,b,%,% / p4,a,b").panel();

    assertThat(IntStream.range(0, 4))
        .allSatisfy(series -> assertThat(panel.values(series).orElseThrow()).containsExactly(0, 1));
  }

  @Test
  void paddingWithZeroIsPointedOut() {
    assertThat(read(HEADER + "p1,1,2,0,0 / p2,2,1,1,0").notes())
        .singleElement()
        .asString()
        .contains("--missing 0");
  }

  @Test
  void aStateSeenOnlyLastHasItsOwnRow() {
    Panel panel = read(HEADER + "p1,a,a,a,dead").panel();

    assertThat(panel.counts(0)).containsExactly(2, 1, 0, 0);
    assertThat(summary(panel).states()).containsExactly("a", "dead");
  }

  @Test
  void declaredStatesKeepTheirOrderThoughTheyNeverOccur() {
    Panel panel = read(HEADER + "p1,a,a,b,b", o -> o.states(List.of("never", "b", "a"))).panel();

    assertThat(summary(panel).states()).containsExactly("never", "b", "a");
    assertThat(panel.counts(0)).containsExactly(0, 0, 0, 0, 1, 0, 0, 1, 1);
    assertThatThrownBy(() -> read(HEADER + "p1,a,a,b,c", o -> o.states(List.of("a", "b"))))
        .hasMessageContainingAll("line 2:", "'c' is not in --states");
  }

  @Test
  void integerCodesAreNamesNotIndices() {
    assertThat(read(HEADER + "p1,10,2,2,7").panel().states()).containsExactly("2", "7", "10");
    assertThat(read(HEADER + "p1,1,2,2,1").panel().counts(0)).containsExactly(0, 1, 1, 1);
  }

  @Test
  void aSeriesOfOneValueOrNoneIsKept() {
    Panel panel = read(HEADER + "p1,a,b,b,a / p2,a,,, / p3,,,,").panel();

    assertThat(panel.transitionCount(1)).isZero();
    assertThat(summary(panel).assignments()).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {HEADER, ""})
  void identicalSeriesFormOneCluster(String header) {
    Panel panel = read(header + "p1,a,b,c,d / p2,a,b,c,d / p3,a,b,c,d").panel();

    assertThat(panel.transitionCount()).isEqualTo(9);
    assertThat(Set.copyOf(summary(panel).assignments())).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER + "p1,a,b,b,a",
        "p1,a,b,b,a",
        "a,b,b,a",
        "time,state / 1,a / 2,b / 3,b / 4,a"
      })
  void aSingleSeriesIsOneCluster(String table) {
    Panel panel = read(table).panel();

    assertThat(panel.totalCounts()).containsExactly(0, 1, 1, 1);
    assertThat(summary(panel).clusterCountProbabilities().get(0)).isEqualTo(1);
  }

  @Test
  void aSingleStateIsCertain() {
    Panel panel = read(HEADER + "p1,a,a,a,a / p2,a,a,,").panel();

    assertThat(summary(panel).evidence().log()).isCloseTo(0, within(1e-9));
  }

  @Test
  void aColumnOfLabelsIsRefusedBeforeTheFileEnds() {
    String rows =
        IntStream.range(0, 500_000)
            .mapToObj(row -> "p1," + row + ",label" + row)
            .collect(joining("\n"));
    ByteArrayInputStream file = new ByteArrayInputStream(Tables.bytes("id,time,state / " + rows));
    int size = file.available();

    assertThatThrownBy(() -> PanelFiles.read(file, ReadOptions.defaults()))
        .hasMessageContainingAll("line 102:", "labels", "--state-column");
    assertThat(file.available()).isGreaterThan(size * 9 / 10);
  }

  @Test
  void measurementsAreNotStates() {
    assertRefused(HEADER + "p1,0.31,1.52,0.77,2.05 / p2,0.4,1.52,0.93,1.1", "measurements");
  }
}
