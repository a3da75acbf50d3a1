package io.panelmix.sampler.coupled.collapsed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.math.LogMath;
import io.panelmix.math.Seed;
import io.panelmix.model.Model;
import io.panelmix.sampler.coupled.Fixtures;
import io.panelmix.sampler.coupled.move.CollapsedGibbs;
import io.panelmix.sampler.coupled.move.Reference;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import io.panelmix.support.Panels;
import io.panelmix.support.Statistics;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;

/** Three clusters and two names, which have 13 namings. */
class NamingTest {
  private static final int NAMES = 2;
  private static final int[] CLUSTERS = {0, 0, 0, 1, 1, 2};
  private static final int DRAWS = 4000;
  private static final Posterior POSTERIOR =
      Fixtures.posterior(
          Panels.sticky(CLUSTERS.length, 2, 5, 2, 1), Model.defaults().withFreeWeights(true));
  private static final Reference Q =
      new Reference(
          POSTERIOR.hyperprior,
          NAMES,
          NAMES + 1,
          IntStream.range(0, CLUSTERS.length * (NAMES + 1))
              .mapToDouble(at -> Math.log((1 + (at + at / 9) % 3) / 6.0))
              .toArray());

  private final CollapsedGibbs gibbs = Fixtures.moves(POSTERIOR).collapsed;
  private final Variates random = new Variates(new Seed(1));

  @Test
  void everyNamingIsAsLikelyAtRandom() {
    Map<List<Integer>, Double> logRatios = logRatios();

    assertThat(logRatios).hasSize(13);
    assertThat(Naming.logCount(NAMES, 3)).isCloseTo(Math.log(13), within(1e-12));
    assertThat(pValue(logRatios, 1, this::atRandom)).isGreaterThan(Statistics.FALSE_ALARM);
  }

  @Test
  void renamingFollowsTheTemperedReferenceAndNoOther() {
    Map<List<Integer>, Double> logRatios = logRatios();

    assertThat(pValue(logRatios, 0.6, () -> renamed(0.6))).isGreaterThan(Statistics.FALSE_ALARM);
    assertThat(pValue(logRatios, 0.6, () -> renamed(0.75))).isLessThan(Statistics.FALSE_ALARM);
  }

  @Test
  void theGainIsTheChangeInTheLogRatio() {
    ChainState chain = atRandom();
    for (int turn = 0; turn < 50; turn++) {
      double before = logRatio(chain);
      double gain = Naming.rename(POSTERIOR, Q, chain, 0.9, random);
      assertThat(gain).isCloseTo(logRatio(chain) - before, within(1e-9));
    }
  }

  private ChainState atRandom() {
    ChainState chain = new ChainState(POSTERIOR);
    chain.components = 0;
    IntStream.range(0, 3).forEach(c -> chain.addEmpty(1));
    chain.allocate(position -> CLUSTERS[position]);
    Naming.nameAtRandom(chain, NAMES, random);
    return chain;
  }

  private ChainState renamed(double beta) {
    ChainState chain = atRandom();
    IntStream.range(0, 4).forEach(turn -> Naming.rename(POSTERIOR, Q, chain, beta, random));
    return chain;
  }

  private double logRatio(ChainState chain) {
    gibbs.begin(chain, Q);
    return gibbs.logRatio();
  }

  private Map<List<Integer>, Double> logRatios() {
    return Stream.generate(this::atRandom)
        .limit(500)
        .collect(
            Collectors.toMap(NamingTest::names, this::logRatio, (a, b) -> a, LinkedHashMap::new));
  }

  private static List<Integer> names(ChainState chain) {
    return IntStream.of(0, 3, 5)
        .mapToObj(position -> Math.min(chain.labels[position], NAMES))
        .toList();
  }

  private static double pValue(
      Map<List<Integer>, Double> logRatios, double beta, Supplier<ChainState> draw) {
    List<List<Integer>> namings = List.copyOf(logRatios.keySet());
    long[] counts = new long[namings.size()];
    Stream.generate(draw).limit(DRAWS).forEach(chain -> counts[namings.indexOf(names(chain))]++);
    double[] logs = logRatios.values().stream().mapToDouble(log -> (beta - 1) * log).toArray();
    double[] expected = Arrays.stream(logs).map(log -> Math.exp(log - LogMath.max(logs))).toArray();
    return new ChiSquareTest().chiSquareTest(expected, counts);
  }
}
