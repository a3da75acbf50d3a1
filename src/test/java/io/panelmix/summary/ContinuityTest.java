package io.panelmix.summary;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.math.Seed;
import io.panelmix.model.Partition;
import io.panelmix.model.simulation.Simulator;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class ContinuityTest {
  @Test
  void idsFollowTheMembersWhenSizesAndOrderChange() {
    Summary first = certain("abcde fgh");
    Summary second = link(first, certain("hgfxyz dcba"));
    assertThat(groups(second)).isEqualTo(Map.of(1, "abcd", 2, "fghxyz"));
    assertThat(second.changes())
        .isEqualTo(
            new Changes(
                "then",
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of("x", "y", "z"),
                List.of("e"),
                0,
                0,
                false));
  }

  @Test
  void aSplitLeavesTheIdWithTheLargerPart() {
    Summary second = link(certain("abcdefg hi"), certain("abc defg hi"));
    assertThat(groups(second)).isEqualTo(Map.of(1, "defg", 2, "hi", 3, "abc"));
    assertThat(second.changes().splits()).containsExactly(new Changes.Split(1, List.of(1, 3)));
    assertThat(second.changes().born()).containsExactly(3);
    assertThat(second.changes().moved()).hasSize(3).contains(new Changes.Move("a", 1, 3, true));
    assertThat(second.changes().exceedsUncertainty()).isTrue();
  }

  @Test
  void anIdThatEndedInAMergeIsNeverUsedAgain() {
    Summary merged = link(certain("abcd efg hi"), certain("abcd efghi"));
    assertThat(merged.changes().merges()).containsExactly(new Changes.Merge(List.of(2, 3), 2));
    assertThat(merged.changes().ended()).containsExactly(3);
    assertThat(groups(link(merged, certain("abcd efg hi"))))
        .isEqualTo(Map.of(1, "abcd", 2, "efg", 4, "hi"));
  }

  @Test
  void clustersOfStrangersAreBornAndEnd() {
    Changes changes = link(certain("abcd ef"), certain("abcd UVW")).changes();
    assertThat(changes.born()).containsExactly(3);
    assertThat(changes.ended()).containsExactly(2);
    assertThat(changes.splits()).isEmpty();
    assertThat(changes.merges()).isEmpty();
    assertThat(changes.moved()).isEmpty();
    assertThat(changes.exceedsUncertainty()).isTrue();
    assertThat(link(certain("abcd ef"), certain("abcd")).changes().exceedsUncertainty()).isTrue();
    assertThat(link(certain("abcd"), certain("abcd ef")).changes().exceedsUncertainty()).isTrue();
  }

  @Test
  void clustersWhoseMembersAreAllReplacedAreKnownByTheirBehaviour() {
    Summary second = link(certain("abcd EF"), certain(List.of("new", "y", "x"), "UVWX mn"));
    assertThat(groups(second)).isEqualTo(Map.of(1, "mn", 2, "UVWX"));
    assertThat(second.changes().born()).isEmpty();
    assertThat(second.changes().exceedsUncertainty()).isFalse();
  }

  /** About 1 such refresh in 100 is flagged. Even at 2 in 100, 8 of 60 has a chance under 1e-4. */
  @Test
  void moreStepsOfTheSameChainsAreRarelyFlagged() {
    int flagged = 0;
    int withMoves = 0;
    for (int seed = 0; seed < 60; seed++) {
      UniformRandomProvider random = new Seed(seed).generator();
      List<String> states = List.of("a", "b", "c");
      Panel later =
          Simulator.fromPrior(Summaries.MODEL, 3, random).simulate(states, 10, 30, random).panel();
      PanelBuilder earlier = Panel.builder(states);
      for (int series = 0; series < 10; series++) {
        earlier.addValues(
            later.seriesIds().get(series), Arrays.copyOf(later.values(series).orElseThrow(), 15));
      }
      Summary first = Summaries.exact(earlier.build(), Summaries.MODEL, 300).summary();
      Changes changes =
          link(first, Summaries.exact(later, Summaries.MODEL, 300).summary()).changes();
      flagged += changes.exceedsUncertainty() ? 1 : 0;
      withMoves += changes.moved().isEmpty() ? 0 : 1;
    }
    assertThat(flagged).isLessThan(8);
    assertThat(withMoves).isGreaterThan(8);
  }

  @Test
  void clearMovesShowThroughAWideTolerance() {
    Summary first = halfUnsure(series -> series % 2, 1);
    Changes unsure = link(first, halfUnsure(series -> series < 190 ? series % 2 : 0, 2)).changes();
    assertThat(unsure.moved()).isNotEmpty();
    assertThat(unsure.exceedsUncertainty()).isFalse();

    Changes sure = link(first, halfUnsure(series -> series < 10 ? 0 : series % 2, 2)).changes();
    assertThat(sure.moved().size()).isLessThan(sure.tolerance());
    assertThat(sure.clearMoves()).isEqualTo(5);
    assertThat(sure.exceedsUncertainty()).isTrue();
  }

  @Test
  void linkingChangesOnlyIds() {
    Summary first = halfUnsure(series -> series < 120 ? 0 : 1, 1);
    Summary plain = halfUnsure(series -> series < 80 ? 0 : 1, 2);
    Summary linked = link(first, plain);
    assertThat(linked.cluster(1).transitions()).isEqualTo(plain.cluster(2).transitions());
    assertThat(linked.cluster(1).coClustering().get(0))
        .isEqualTo(plain.cluster(2).coClustering().get(1));
    assertThat(linked.memberships().get(0)).containsExactly(new Membership(1, 1));
    assertThat(linked.modes().central().clustering().assignments().get(0)).isEqualTo(1);
    assertThat(new Renumbering(id -> 3 - id).apply(linked, 3, null)).isEqualTo(plain);
  }

  private static Summary link(Summary previous, Summary current) {
    return Continuity.link(Lineage.of("then", previous), current);
  }

  private static Summary certain(String groups) {
    return certain(List.of("x", "y"), groups);
  }

  /** A word for each cluster and a letter for each series. Capitals alternate; the others stay. */
  private static Summary certain(List<String> states, String groups) {
    PanelBuilder builder = Panel.builder(states);
    List<Integer> labels = new ArrayList<>();
    String[] words = groups.split(" ", -1);
    for (int label = 0; label < words.length; label++) {
      for (String id : words[label].split("", 0)) {
        // Equal series would share a cluster, so each cluster has its own length.
        String steps = (Character.isUpperCase(id.charAt(0)) ? "xy" : "xx").repeat(20 + label);
        builder.addSeries(id, List.of(steps.split("", 0)));
        labels.add(label);
      }
    }
    return Summaries.of(builder.build(), Collections.nCopies(20, Definitions.partition(labels)));
  }

  /** Of 200 series, the first 100 are certain of their cluster and the others 80% sure. */
  private static Summary halfUnsure(IntUnaryOperator cluster, long seed) {
    UniformRandomProvider random = new Seed(seed).generator();
    IntUnaryOperator drawn =
        s -> cluster.applyAsInt(s) ^ (s >= 100 && random.nextInt(5) == 0 ? 1 : 0);
    return Summaries.of(
        Summaries.distinct(200),
        Stream.generate(() -> Partition.of(200, drawn)).limit(300).toList());
  }

  private static Map<Integer, String> groups(Summary summary) {
    Map<Integer, String> groups = new HashMap<>();
    for (String id : summary.seriesIds().stream().sorted().toList()) {
      groups.merge(summary.assignments().get(summary.seriesIds().indexOf(id)), id, String::concat);
    }
    return groups;
  }
}
