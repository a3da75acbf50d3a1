package io.panelmix.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.EngineChoice;
import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.panel.Covariate;
import io.panelmix.panel.Panel;
import io.panelmix.report.TextReport;
import io.panelmix.support.Enumeration;
import io.panelmix.support.ExactPosterior;
import io.panelmix.support.Panels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CovariateProfileTest {
  private static final Panel PLAIN =
      Panels.ofWords(2, "aaaaabbbbb", "aaaabbbb", "bbbaaa", "aabba", "ababab", "babababa", "abaab");
  private static final int[] CODES = {0, 0, 1, Panel.MISSING, 3, 1, 3};
  private static final Covariate HOME =
      Covariate.ofLevels("home", List.of("north", "south", "unused", "west"), CODES);
  private static final int[] SEEN = {0, 1, 3};
  private static final Model TWO = Summaries.MODEL.withMaxClusters(2);

  /** With two clusters and an odd number of series, no matching of clusters is tied. */
  @Test
  void theFiguresAreThoseOfTheEnumeratedPosterior() {
    int draws = 20_000;
    Summary summary = Summaries.exact(PLAIN.withCovariate(HOME), TWO, draws).summary();
    assertThat(summary.clusters()).hasSize(2);
    assertThat(summary.confidences()).anyMatch(confidence -> confidence < 0.8);
    CovariateProfile profile = summary.covariates().get(0);
    assertThat(profile.levels()).containsExactly("north", "south", "west");
    assertThat(profile.missing()).isEqualTo(1);
    assertThat(profile.chances()).extracting(RowEstimate::count).containsExactly(2, 2, 2);

    Map<Partition, Double> joint = Enumeration.logJoint(PLAIN, TWO);
    double evidence = ExactPosterior.fromLogJoint(joint).logEvidence();
    for (int cluster = 0; cluster < 2; cluster++) {
      for (int level = 0; level < SEEN.length; level++) {
        List<WeightedBeta> share = new ArrayList<>();
        List<WeightedBeta> chance = new ArrayList<>();
        for (Partition partition : joint.keySet()) {
          double weight = Math.exp(joint.get(partition) - evidence);
          double[][] table = table(partition, summary.assignments());
          double own = table[cluster][level];
          share.add(
              new WeightedBeta(weight, own + 2 / 6.0, DoubleStream.of(table[cluster]).sum() + 1));
          chance.add(
              new WeightedBeta(
                  weight,
                  own + summary.clusters().get(cluster).size() / 7.0,
                  table[0][level] + table[1][level] + 1));
        }
        assertIsOf(profile.shares().get(cluster).at(level), share, draws);
        assertIsOf(profile.chances().get(level).at(cluster), chance, draws);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = EngineChoice.class,
      names = {"EXACT", "COUPLED"})
  void describingChangesNothingElse(EngineChoice engine) {
    Settings unseeded = Settings.builder().model(TWO).engine(engine).draws(100).threads(1).build();
    Result plain = PanelMix.analyze(PLAIN, unseeded);
    Result described = PanelMix.analyze(PLAIN.withCovariate(HOME), unseeded);
    assertThat(described.draws()).isEqualTo(plain.draws());
    assertThat(described.summary())
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .ignoringFields("covariates")
        .isEqualTo(plain.summary());
  }

  @Test
  void theFiguresDependNeitherOnThreadsNorOnOtherCovariates() {
    Panel more =
        PLAIN.withCovariate(Covariate.ofNumbers("age", 1, 2, 3, 4, 5, 6, 7)).withCovariate(HOME);
    Settings twoThreads = Settings.builder().model(TWO).draws(100).seed(1).threads(2).build();
    assertThat(PanelMix.analyze(more, twoThreads).summary().covariates())
        .last()
        .isEqualTo(
            Summaries.exact(PLAIN.withCovariate(HOME), TWO, 100).summary().covariates().get(0));
  }

  /** The estimate's first label goes to the smaller cluster, so the ids change twice. */
  @Test
  void theFiguresFollowTheirClustersThroughARefresh() {
    Partition truth = Partition.of(60, series -> series < 10 ? 0 : series < 40 ? 1 : 2);
    Panel panel =
        Summaries.distinct(60)
            .withCovariate(Covariate.ofLevels("group", List.of("a", "b", "c"), truth.labels()));
    Summary first = Summaries.of(panel, Collections.nCopies(200, truth));
    Summary earlier = new Renumbering(id -> id % 3 + 4).apply(first, 7, null);
    Summary linked = Continuity.link(Lineage.of("earlier", earlier), first);
    assertThat(linked.assignments()).startsWith(4).endsWith(6);
    for (Summary summary : List.of(first, linked)) {
      CovariateProfile profile = summary.covariates().get(0);
      for (int level = 0; level < 3; level++) {
        Cluster cluster = summary.cluster(summary.assignments().get(25 * level));
        int position = summary.clusters().indexOf(cluster);
        assertThat(profile.shares().get(position).count()).isEqualTo(cluster.size());
        for (Estimate estimate :
            List.of(
                profile.shares().get(position).at(level),
                profile.chances().get(level).at(position))) {
          assertThat(estimate.low()).isBetween(0.6, estimate.mean());
          assertThat(estimate.high()).isGreaterThan(0.99);
        }
      }
    }
  }

  @Test
  void aCovariateWithoutValuesHasNoFigures() {
    int[] none = new int[7];
    Arrays.fill(none, Panel.MISSING);
    Summary summary =
        Summaries.exact(PLAIN.withCovariate(Covariate.ofLevels("x", List.of("a"), none)), TWO, 20)
            .summary();
    assertThat(summary.covariates().get(0).levels()).isEmpty();
    assertThat(TextReport.render("t", summary)).contains("lack of a value: 7 series");
  }

  /** The marginal of one outcome of a Dirichlet, given one partition. */
  private record WeightedBeta(double weight, double own, double total) {}

  private static void assertIsOf(Estimate estimate, List<WeightedBeta> mixture, int draws) {
    double mean = mixture.stream().mapToDouble(beta -> beta.weight * beta.own / beta.total).sum();
    assertThat(estimate.error()).isLessThan(0.5 / Math.sqrt(draws));
    assertThat(estimate.mean()).isCloseTo(mean, within(4.5 * estimate.error()));
    DoubleUnaryOperator below =
        x ->
            mixture.stream()
                .mapToDouble(
                    beta -> beta.weight * Beta.regularizedBeta(x, beta.own, beta.total - beta.own))
                .sum();
    double tolerance = 4.5 * Math.sqrt(0.025 * 0.975 / draws);
    assertThat(below.applyAsDouble(estimate.low())).isCloseTo(0.025, within(tolerance));
    assertThat(below.applyAsDouble(estimate.high())).isCloseTo(0.975, within(tolerance));
  }

  /** The series by cluster and level, by the manual's rules for what is left over in a matching. */
  private static double[][] table(Partition partition, List<Integer> ids) {
    int[][] overlap = new int[2][2];
    IntStream.range(0, 7)
        .forEach(series -> overlap[ids.get(series) - 1][partition.label(series)]++);
    int swap = overlap[0][0] + overlap[1][1] > 3 ? 0 : 1;
    double[][] part = new double[2][2];
    for (int cluster = 0; cluster < 2; cluster++) {
      part[cluster][cluster ^ swap] = 1;
    }
    for (int cluster = 0; cluster < 2; cluster++) {
      int own = cluster ^ swap;
      if (overlap[cluster][own] == 0) {
        double size = overlap[0][1 - own] + overlap[1][1 - own];
        part[cluster][own] = 0;
        part[1 - cluster][own] = 1;
        part[0][1 - own] = overlap[0][1 - own] / size;
        part[1][1 - own] = overlap[1][1 - own] / size;
      }
    }
    double[][] table = new double[2][SEEN.length];
    for (int series = 0; series < 7; series++) {
      for (int cluster = 0; cluster < 2 && CODES[series] != Panel.MISSING; cluster++) {
        table[cluster][Arrays.binarySearch(SEEN, CODES[series])] +=
            part[cluster][partition.label(series)];
      }
    }
    return table;
  }
}
