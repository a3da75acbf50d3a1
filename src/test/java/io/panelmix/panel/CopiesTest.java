package io.panelmix.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CopiesTest {
  private static final Panel ROWS =
      Panel.builder(List.of("a", "b")).addValues("p", 0, 1, 1).addValues("q", 1, 0).build();

  @Test
  void copiesFollowTheirSeries() {
    Panel panel = ROWS.withFrequencies(3, 1);
    Panel spelledOut =
        Panel.builder(List.of("a", "b"))
            .addValues("p", 0, 1, 1)
            .addValues("p#copy2", 0, 1, 1)
            .addValues("p#copy3", 0, 1, 1)
            .addValues("q", 1, 0)
            .build();

    assertThat(panel.digest()).isEqualTo(spelledOut.digest());
    assertThat(IntStream.range(0, 4).map(panel::frequency)).containsExactly(3, 0, 0, 1);
    assertThat(Copies.in(panel).originalIds()).containsExactly("p", "p", "p", "q");
  }

  @Test
  void onlyAnIdInItsPlaceIsACopy() {
    List<String> ids = List.of("p", "p#2", "p#copy2", "q", "q#copy2", "q#copy1", "r#copy9");

    assertThat(new Copies(ids, series -> true).originals()).containsExactly(0, 1, 2, 3, 5, 6);
    assertThat(new Copies(List.of("p", "q", "p#copy3"), series -> true).originals()).hasSize(3);
    assertThatThrownBy(() -> ROWS.withFrequencies(2, 1).withFrequencies(1, 1, 1))
        .hasMessageContaining("marks the copies");
  }

  @Test
  void aChannelNeedsOnlyTheOriginalIds() {
    Panel channel =
        Panel.builder(List.of("x", "y")).addValues("q", 0, 0).addValues("p", 1, 1).build();

    assertThat(
            ROWS.withFrequencies(2, 3).withChannel("c", channel).channels().get("c").totalCounts())
        .containsExactly(3, 0, 0, 2);
  }

  @Test
  void frequenciesHaveLimits() {
    assertThatThrownBy(() -> ROWS.withFrequencies(1, 0)).hasMessageContaining("1 or more");
    assertThatThrownBy(() -> ROWS.withFrequencies(Integer.MAX_VALUE, 2))
        .hasMessageContaining("past the limit");
  }

  @Test
  void labelsLastAndLeaveTheDigestAlone() {
    Panel labelled = ROWS.withStepLabels(List.of("2019", "2020"));

    assertThat(labelled.digest()).isEqualTo(ROWS.digest());
    assertThat(
            labelled
                .withFrequencies(1, 1)
                .withCovariate(Covariate.ofNumbers("age", 1, 2))
                .stepLabels())
        .containsExactly("2019", "2020");
  }
}
