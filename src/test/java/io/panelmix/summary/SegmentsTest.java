package io.panelmix.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.math.Seed;
import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import io.panelmix.support.Panels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SegmentsTest {
  /** Two families of three clusters, of 30, 25 and 20 series and of 15, 10 and 5. */
  private static final Partition TRUTH =
      Partition.of(
          IntStream.range(0, 6).flatMap(c -> IntStream.range(0, 30 - 5 * c).map(s -> c)).toArray());

  private static final Panel PANEL = families();

  /** By draw and series, in the labels of the truth, so that they need no matching. */
  private static final List<int[]> LABELS = noisyLabels();

  private static final List<Partition> DRAWS = LABELS.stream().map(Partition::of).toList();
  private static final Summary SUMMARY = Summaries.of(PANEL, DRAWS);

  @Test
  void theSuggestedCutFindsTheFamilies() {
    SegmentTree tree = SUMMARY.segmentTree();

    assertThat(Definitions.partition(SUMMARY.assignments())).isEqualTo(TRUTH);
    assertThat(tree.suggested()).isEqualTo(2);
    assertThat(tree.cut(2).segments()).containsExactly(List.of(1, 2, 3), List.of(4, 5, 6));
    assertThat(tree.cut(1).informationLost()).isEqualTo(1);
    assertThat(tree.cut(6).informationLost()).isZero();
  }

  @Test
  void clustersThatAllDifferAreAllKept() {
    Panel panel = Panels.ofWords(4, "a".repeat(50), "b".repeat(50), "c".repeat(50), "d".repeat(50));

    assertThat(Summaries.of(panel, List.of(Partition.of(0, 1, 2, 3))).segmentTree().suggested())
        .isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachMergeLosesTheLeastMutualInformation(boolean withOptions) {
    Model model = Summaries.MODEL.withOrder(2).withFirstState(true);
    Summary summary =
        withOptions ? Summaries.of(PANEL, model, DRAWS, SummaryOptions.DEFAULT) : SUMMARY;
    SegmentTree tree = summary.segmentTree();
    double whole = information(summary, tree.cut(6).segments());

    assertThat(tree.information()).isCloseTo(whole, within(1e-9));
    for (int count = 5; count > 0; count--) {
      List<List<List<Integer>>> merges = merges(tree.cut(count + 1).segments());
      List<List<Integer>> best =
          Collections.max(
              merges, Comparator.comparingDouble(segments -> information(summary, segments)));
      assertThat(tree.cut(count).segments()).containsExactlyInAnyOrderElementsOf(best);
      assertThat(tree.cut(count).informationLost())
          .isCloseTo(1 - information(summary, best) / whole, within(1e-9));
    }
  }

  @Test
  void confidenceIsTheShareOfDrawsThatKeepASeriesInItsSegment() {
    for (int count = 1; count <= 6; count++) {
      Summary cut = SUMMARY.withSegments(count);
      List<Integer> segments = cut.segmentAssignments();
      double[] kept = new double[count + 1];
      SegmentTree.Cut level = cut.segmentTree().cut(count);
      for (int[] labels : LABELS) {
        for (int series = 0; series < segments.size(); series++) {
          int own = segments.get(series);
          kept[own] += level.segmentOf(labels[series] + 1) == own ? 1.0 / DRAWS.size() : 0;
        }
      }
      assertThat(level.confidence())
          .isCloseTo(Arrays.stream(kept).sum() / segments.size(), within(1e-6));
      assertThat(cut.segments())
          .hasSize(count)
          .isSortedAccordingTo(Comparator.comparingInt(s -> -s.size()));
      for (Segment segment : cut.segments()) {
        assertThat(segment.size()).isEqualTo(Collections.frequency(segments, segment.id()));
        assertThat(segment.confidence())
            .isCloseTo(kept[segment.id()] / segment.size(), within(1e-6));
      }
    }
  }

  @Test
  void aSegmentsTimeIsThatOfItsMembers() {
    int[] values =
        IntStream.range(75, 105)
            .flatMap(s -> IntStream.of(PANEL.values(s).orElseThrow()))
            .toArray();

    assertThat(SUMMARY.withSegments(2).segments().get(1).timeShares().get(2))
        .isEqualTo(
            (double) IntStream.of(values).filter(value -> value == 2).count() / values.length);
  }

  @Test
  void segmentsFollowTheClustersThroughARefresh() {
    Summary cut = SUMMARY.withSegments(2);
    Summary linked =
        Continuity.link(
            Lineage.of("", new Renumbering(id -> 20 - id).apply(SUMMARY, 20, null)), cut);

    assertThat(linked.segments().get(0).clusters()).containsExactly(17, 18, 19);
    assertThat(linked.segmentAssignments()).isEqualTo(cut.segmentAssignments());
  }

  @Test
  void theNumberOfSegmentsIsHeldToTheClusters() {
    Summary lone =
        Summaries.of(Panels.ofWords(2, "ab", "."), List.of(Partition.of(0, 0))).withSegments(5);

    assertThat(SUMMARY.segments()).isEmpty();
    assertThat(SUMMARY.withSegments(99).segmentAssignments()).isEqualTo(SUMMARY.assignments());
    assertThatThrownBy(() -> SUMMARY.withSegments(0))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("at least 1");
    assertThat(lone.segmentTree())
        .isEqualTo(new SegmentTree(0, 1, List.of(new SegmentTree.Cut(List.of(List.of(1)), 1, 0))));
  }

  private static List<int[]> noisyLabels() {
    UniformRandomProvider random = new Seed(2).generator();
    return Stream.generate(
            () ->
                IntStream.of(TRUTH.labels())
                    .map(label -> random.nextDouble() < 0.06 ? random.nextInt(6) : label)
                    .toArray())
        .limit(200)
        .toList();
  }

  private static List<List<List<Integer>>> merges(List<List<Integer>> segments) {
    List<List<List<Integer>>> merges = new ArrayList<>();
    for (int second = 1; second < segments.size(); second++) {
      for (int first = 0; first < second; first++) {
        List<List<Integer>> merged = new ArrayList<>(segments);
        List<Integer> taken = merged.remove(second);
        merged.set(
            first, Stream.concat(taken.stream(), segments.get(first).stream()).sorted().toList());
        merges.add(merged);
      }
    }
    return merges;
  }

  /** Σ p(segment, cell) log₂ p(segment, cell) / (p(segment) p(cell)). */
  private static double information(Summary summary, List<List<Integer>> segments) {
    double[][] table =
        segments.stream()
            .map(
                ids ->
                    ids.stream()
                        .map(id -> cells(summary.cluster(id)))
                        .reduce(MathArrays::ebeAdd)
                        .orElseThrow())
            .toArray(double[][]::new);
    double[] columns = Stream.of(table).reduce(MathArrays::ebeAdd).orElseThrow();
    double total = StatUtils.sum(columns);
    double bits = 0;
    for (double[] row : table) {
      for (int cell = 0; cell < row.length; cell++) {
        bits +=
            row[cell] == 0
                ? 0
                : row[cell]
                    / total
                    * Math.log(row[cell] * total / StatUtils.sum(row) / columns[cell])
                    / Math.log(2);
      }
    }
    return bits;
  }

  private static double[] cells(Cluster cluster) {
    return cluster.rows().isEmpty()
        ? IntStream.range(0, 9)
            .mapToDouble(
                c -> cluster.rowCounts().get(c / 3) * cluster.transitions().at(c / 3, c % 3).mean())
            .toArray()
        : cluster.rows().stream()
            .flatMapToDouble(row -> row.mean().stream().mapToDouble(p -> p * row.count()))
            .toArray();
  }

  /**
   * One family tends to stay and the other to go round; within each, the clusters do so more or
   * less.
   */
  private static Panel families() {
    UniformRandomProvider random = new Seed(1).generator();
    PanelBuilder builder = Panel.builder(List.of("a", "b", "c"));
    for (int series = 0; series < TRUTH.seriesCount(); series++) {
      int cluster = TRUTH.label(series);
      int[] values = new int[150];
      for (int step = 1; step < values.length; step++) {
        boolean usual = random.nextDouble() < 0.6 + 0.1 * (cluster % 3);
        values[step] = usual ? (values[step - 1] + cluster / 3) % 3 : random.nextInt(3);
      }
      builder.addValues("s" + series, values);
    }
    return builder.build();
  }
}
