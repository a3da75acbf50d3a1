package io.panelmix.sampler.coupled;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.math.RowLayout;
import io.panelmix.math.Seed;
import io.panelmix.model.Draw;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.model.likelihood.Likelihood;
import io.panelmix.model.simulation.Simulator;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Budget;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.Sample;
import io.panelmix.support.Runs;
import io.panelmix.support.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Simulation-based calibration (Talts and others, 2018). For a panel drawn from the prior, the
 * truth is one more draw from the posterior, so its rank among the engine's draws is uniform. The
 * runs have the default budget and so few draws that each stops as early as it ever does. A correct
 * engine fails for one seed in 10,000.
 */
@Tag("long")
class CalibrationTest {
  private static final int PANELS = 80;
  private static final int SERIES = 200;
  private static final int DRAWS = 48;
  private static final int STATISTICS = 6;
  private static final List<String> STATES = List.of("a", "b", "c");
  private static final Model MODEL = Model.defaults();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theTruthRanksUniformlyAmongTheDraws(boolean freeWeights) {
    Model model = freeWeights ? MODEL.withFreeWeights(true).withMaxClusters(30) : MODEL;
    List<Outcome> outcomes =
        IntStream.range(0, PANELS).mapToObj(i -> simulate(i, model, model)).toList();

    assertThat(leastPValue(outcomes)).isGreaterThan(Statistics.FALSE_ALARM / STATISTICS);
    assertThat(outcomes).filteredOn(Outcome::coalesced).hasSizeGreaterThan(PANELS * 9 / 10);
  }

  @Test
  void theRanksShowDrawsUnderAnotherPrior() {
    Model wrong = MODEL.withGamma(GammaPrior.hierarchical(20, 2));

    assertThat(
            leastPValue(IntStream.range(0, 15).mapToObj(i -> simulate(i, MODEL, wrong)).toList()))
        .isLessThan(Statistics.FALSE_ALARM / STATISTICS);
  }

  private static double leastPValue(List<Outcome> outcomes) {
    return IntStream.range(0, STATISTICS)
        .mapToObj(s -> outcomes.stream().mapToDouble(outcome -> outcome.ranks.get(s)).toArray())
        .mapToDouble(ranks -> Statistics.fitPValue(ranks, rank -> rank))
        .min()
        .orElseThrow();
  }

  private static Outcome simulate(int index, Model model, Model assumed) {
    UniformRandomProvider random = new Seed(1).child(index).generator();
    double[] gamma = Simulator.drawGamma(model.gamma(), STATES.size(), random);
    Simulator simulator = Simulator.fromPrior(model, gamma, STATES.size(), random);
    Simulator.Simulation truth = simulator.simulate(STATES, SERIES, 12, random);
    Panel panel = truth.panel();
    int own = truth.components().get(0);
    double weight = simulator.weights()[own] / (model.freeWeights() ? 1 : model.maxClusters());
    double[] actual = statistics(panel, truth.partition(), gamma, simulator.matrix(own)[0], weight);

    Job job = new Job(panel, assumed, DRAWS, new Seed(index), Budget.DEFAULT);
    Sample sample = Runs.sample(new CoupledEngine(), job, 2);

    List<double[]> drawn = sample.draws().stream().map(draw -> statistics(panel, draw)).toList();
    List<Double> ranks = new ArrayList<>();
    for (int s = 0; s < STATISTICS; s++) {
      int below = 0;
      int equal = 0;
      for (double[] values : drawn) {
        below += values[s] < actual[s] ? 1 : 0;
        equal += values[s] == actual[s] ? 1 : 0;
      }
      ranks.add((below + random.nextDouble() * (equal + 1)) / (DRAWS + 1));
    }
    return new Outcome(ranks, sample.guarantee() == Guarantee.COALESCED);
  }

  private static double[] statistics(Panel panel, Draw draw) {
    return statistics(
        panel, draw.partition(), draw.gamma(), draw.probability(0, 0), draw.weight(0));
  }

  /** The probability and the weight are those of the first series' component. */
  private static double[] statistics(
      Panel panel, Partition partition, double[] gamma, double probability, double weight) {
    double logLikelihood =
        Arrays.stream(partition.clusterCounts(panel))
            .mapToDouble(
                counts -> Likelihood.logBlock(counts, gamma, RowLayout.square(STATES.size())))
            .sum();
    return new double[] {
      partition.clusterCount(),
      partition.sizes()[0],
      logLikelihood,
      Arrays.stream(gamma).sum(),
      probability,
      weight
    };
  }

  private record Outcome(List<Double> ranks, boolean coalesced) {}
}
