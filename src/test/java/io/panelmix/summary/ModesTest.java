package io.panelmix.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.Result;
import io.panelmix.math.Seed;
import io.panelmix.model.Draw;
import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import io.panelmix.support.Panels;
import io.panelmix.support.ReferenceCase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModesTest {
  private static final int DRAWS = 20_000;

  /**
   * By Hoeffding's inequality, a share of 20,000 draws is this far from its probability with a
   * chance under 3e-11, so a million such shares give a false alarm on fewer than 1e-4 of seeds.
   */
  private static final double SAMPLING = 0.025;

  /** Three groups of series, of which the middle one goes with either neighbour, but as a whole. */
  private static final Panel TORN = torn();

  static Stream<ReferenceCase> cases() {
    return ReferenceCase.withFixedGamma().filter(reference -> reference.panel().seriesCount() <= 9);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void agreeWithTheExactPosterior(ReferenceCase reference) {
    assertAgreement(reference.panel(), reference.model());
  }

  @Test
  void bothModesOfATornPosteriorAreFound() {
    Modes modes = assertAgreement(TORN, Summaries.MODEL.withMaxClusters(2));
    assertThat(modes.all())
        .extracting(mode -> Definitions.partition(mode.clustering().assignments()))
        .containsExactlyInAnyOrder(
            Partition.of(0, 0, 0, 0, 0, 0, 1, 1, 1), Partition.of(0, 0, 0, 1, 1, 1, 1, 1, 1));
    assertThat(modes.credibleRegion().radii()).containsExactly(3 / 9.0);
    assertThat(modes.highestDensityRegion().radii()).containsExactly(0.0, 0.0);
  }

  @Test
  void centralClusteringHasTheMostDrawsWithinTheRadius() {
    for (int seed = 0; seed < 6; seed++) {
      Result result =
          Summaries.exact(Panels.sticky(11, 3, 8 + 5 * seed, 3, seed), Summaries.MODEL, 300);
      Modes modes = result.summary().modes();
      Map<Partition, Double> law = Definitions.shares(result.draws());
      long radius = Math.round(11 * modes.radius());
      Map<Partition, Double> near = new HashMap<>();
      law.keySet().forEach(centre -> near.put(centre, massNear(law, centre, radius)));
      assertThat(modes.exhaustive()).isTrue();
      assertThat(modes.central().mass()).isCloseTo(Collections.max(near.values()), within(1e-9));
      for (Partition mode : centres(modes)) {
        assertThat(law.keySet())
            .filteredOn(draw -> Definitions.moves(mode, draw) <= radius)
            .allMatch(draw -> near.get(draw) < near.get(mode) + 1e-9);
      }
    }
  }

  @Test
  void plantedModesAmongManySeriesAreWeighed() {
    Partition major = Partition.of(2000, series -> series % 4);
    Partition minor = Partition.of(2000, series -> series % 4 == 3 ? series % 3 : series % 4);
    List<Partition> draws = new ArrayList<>(Summaries.around(major, 0.05, 210, 1));
    draws.addAll(Summaries.around(minor, 0.05, 90, 2));
    Summary summary = Summaries.of(Summaries.distinct(2000), draws);
    Modes modes = summary.modes();
    assertThat(modes.exhaustive()).isFalse();
    assertThat(modes.all()).extracting(Modes.Mode::basinMass).containsExactlyInAnyOrder(0.7, 0.3);
    assertThat(modes.highestDensityRegion().radii()).allMatch(radius -> radius < 0.09);
    assertThat(modes.credibleRegion().radii().get(0)).isGreaterThan(0.25);
    assertThat(modes.highestDensityRegion().fewestClusters()).isEqualTo(3);
    assertThat(summary.warnings()).extracting(Warning::kind).contains(Warning.Kind.SEVERAL_MODES);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.3, 1})
  void noiseAroundOneModeMakesNoOther(double noise) {
    List<Partition> draws = Summaries.around(Partition.of(200, s -> s % 2), noise, 500, 1);
    assertThat(Summaries.of(Panels.sticky(200, 2, 3, 1, 1), draws).modes().others()).isEmpty();
  }

  @Test
  void nothingDependsOnLabelsOrOnTheOrderOfTheSeries() {
    Panel panel = Panels.sticky(12, 3, 25, 3, 4);
    List<Partition> draws =
        Summaries.exact(panel, Summaries.MODEL, 500).draws().stream().map(Draw::partition).toList();
    UniformRandomProvider random = new Seed(2).generator();
    int[] order = new PermutationSampler(random, 12, 12).sample();
    UnaryOperator<Partition> shuffled =
        draw -> {
          int[] names = new PermutationSampler(random, 64, 64).sample();
          return Partition.of(12, series -> names[draw.label(order[series])]);
        };
    Summary plain = Summaries.of(panel, draws);
    Summary moved = Summaries.of(panel, draws.stream().map(shuffled).toList());

    assertThat(centres(moved.modes()))
        .isEqualTo(centres(plain.modes()).stream().map(shuffled).toList());
    assertThat(Definitions.partition(moved.assignments()))
        .isEqualTo(shuffled.apply(Definitions.partition(plain.assignments())));
    assertThat(List.of(moved.modes(), moved.pointEstimate()))
        .usingRecursiveComparison()
        .ignoringFieldsOfTypes(Clustering.class)
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-9, Double.class)
        .isEqualTo(List.of(plain.modes(), plain.pointEstimate()));
  }

  private static Modes assertAgreement(Panel panel, Model model) {
    Map<Partition, Double> exact = Definitions.posterior(panel, model);
    exact.values().removeIf(probability -> probability < 1e-8);
    Modes modes = Summaries.exact(panel, model, DRAWS).summary().modes();
    int count = panel.seriesCount();
    long radius = Math.round(count * modes.radius());
    List<Partition> centres = centres(modes);
    double densest =
        exact.keySet().stream()
            .filter(centre -> exact.get(centre) > 1e-3)
            .mapToDouble(centre -> massNear(exact, centre, radius))
            .max()
            .orElseThrow();
    assertThat(massNear(exact, centres.get(0), radius)).isGreaterThan(densest - 2 * SAMPLING);
    for (int index = 0; index < centres.size(); index++) {
      Partition centre = centres.get(index);
      Predicate<Partition> inBasin =
          draw ->
              Collections.min(centres, Comparator.comparing(c -> Definitions.moves(c, draw)))
                  .equals(centre);
      Modes.Mode mode = modes.all().get(index);
      assertThat(mode.mass()).isCloseTo(massNear(exact, centre, radius), within(SAMPLING));
      assertThat(mode.basinMass()).isCloseTo(Definitions.mass(exact, inBasin), within(SAMPLING));
    }
    for (Modes.Region region : List.of(modes.credibleRegion(), modes.highestDensityRegion())) {
      List<Long> radii = region.radii().stream().map(share -> Math.round(count * share)).toList();
      long shrunk = Collections.max(radii) - 1;
      assertThat(region.mass())
          .isGreaterThanOrEqualTo(0.95)
          .isCloseTo(massInBalls(exact, centres, radii), within(SAMPLING));
      assertThat(massInBalls(exact, centres, Collections.nCopies(radii.size(), shrunk)))
          .isLessThan(0.95 + SAMPLING);
    }
    return modes;
  }

  private static double massNear(Map<Partition, Double> law, Partition centre, long radius) {
    return massInBalls(law, List.of(centre), List.of(radius));
  }

  private static double massInBalls(
      Map<Partition, Double> law, List<Partition> centres, List<Long> radii) {
    return Definitions.mass(
        law,
        draw ->
            IntStream.range(0, radii.size())
                .anyMatch(ball -> Definitions.moves(centres.get(ball), draw) <= radii.get(ball)));
  }

  private static List<Partition> centres(Modes modes) {
    return modes.all().stream()
        .map(m -> Definitions.partition(m.clustering().assignments()))
        .toList();
  }

  private static Panel torn() {
    PanelBuilder builder = Panel.builder(List.of("a", "b"));
    for (int series = 0; series < 9; series++) {
      int stays = 20 + 30 * (series / 3);
      builder.addCounts("s" + series, new int[][] {{stays, 100 - stays}, {100 - stays, stays}});
    }
    return builder.build();
  }
}
