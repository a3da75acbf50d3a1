package io.panelmix.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExecutionTest {
  @Test
  void resultsComeInOrderEvenFromNestedCalls() {
    try (Execution execution = Execution.quiet(4)) {
      List<List<Integer>> table =
          execution.map(50, row -> execution.map(2, column -> 2 * row + column));

      assertThat(table.stream().flatMap(List::stream))
          .isEqualTo(IntStream.range(0, 100).boxed().toList());
    }
  }

  @Test
  void aFailureStopsTheOtherTasksAndReachesTheCaller() {
    try (Execution execution = Execution.quiet(2)) {
      assertThatThrownBy(
              () ->
                  execution.forEach(
                      2,
                      task -> {
                        while (task == 0) {
                          execution.checkCancelled();
                        }
                        throw new BoundViolatedException("broken");
                      }))
          .isInstanceOf(BoundViolatedException.class);
      assertThat(execution.map(3, task -> task)).containsExactly(0, 1, 2);
    }
  }

  @Test
  void talliesAddUpByName() {
    try (Execution execution = Execution.quiet(3)) {
      execution.forEach(10, task -> execution.proposals("jump", 1, 3));
      Stream.of(1, 2, 3, 6).forEach(sweeps -> execution.coalesced("outer", sweeps, Duration.ZERO));

      assertThat(execution.diagnostics().stages())
          .containsExactly(new Diagnostics.Stage("jump", 10, 30));
      assertThat(execution.diagnostics().coalescences())
          .containsExactly(new Diagnostics.Coalescence("outer", 4, 3, 6, List.of(1L, 1L, 1L, 1L)));
    }
  }
}
