package io.panelmix.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.analysis.Result;
import io.panelmix.math.LogMath;
import io.panelmix.math.Seed;
import io.panelmix.model.Draw;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.model.Row;
import io.panelmix.panel.Panel;
import io.panelmix.support.Panels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The surprise of series that the test simulates itself, from the matrices of the run's draws. */
class SurpriseTest {
  private static final int SERIES = 1500;
  private static final int STATES = 4;
  private static final Model MODEL = new Model(6, 1, GammaPrior.fixed(1)).withFreeWeights(true);
  private static final Panel PANEL = Panels.sticky(60, STATES, 30, 3, 5);
  private static final Result RUN = Models.planted(PANEL, MODEL, 3, 1000);
  private static final Scorer SCORER =
      new Scorer(SavedModel.of(PANEL, RUN.summary(), RUN.draws(), 12));

  private final UniformRandomProvider random = new Seed(2).generator();

  @ParameterizedTest
  @ValueSource(ints = {12, 40, 150, 1000})
  void itIsCalibratedAtAnyLength(int length) {
    assertCalibrated(
        Stream.generate(() -> simulate(length, 0))
            .limit(SERIES)
            .mapToDouble(SurpriseTest::pValue)
            .toArray());
  }

  @Test
  void itIsCalibratedWithGaps() {
    assertCalibrated(
        Stream.generate(() -> simulate(30, 0.15))
            .limit(SERIES)
            .mapToDouble(SurpriseTest::pValue)
            .toArray());
  }

  /** Few outcomes are possible, so ties make it conservative. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void veryShortSeriesAreNotFlaggedTooOften(int length) {
    double[] values =
        Stream.generate(() -> simulate(length, 0))
            .limit(SERIES)
            .mapToDouble(SurpriseTest::pValue)
            .toArray();

    for (double level : new double[] {0.01, 0.1, 0.5}) {
      assertThat(share(values, level)).isLessThan(level + tolerance(level));
    }
  }

  @Test
  void itIsCalibratedUnderTheOptionsOfTheModel() {
    Model model =
        MODEL
            .withFirstState(true)
            .withOrder(2)
            .withPeriods(List.of(10))
            .withGamma(GammaPrior.hierarchical(2, 2));
    Result run = Models.planted(PANEL, model, 3, 200);
    Scorer scorer = new Scorer(Models.saved(PANEL, run));
    List<Row> rows = run.summary().rows();

    assertCalibrated(
        IntStream.range(0, SERIES)
            .mapToDouble(
                series -> {
                  Draw draw = run.draws().get(random.nextInt(run.draws().size()));
                  int[] values = new int[25];
                  for (int step = 0; step < values.length; step++) {
                    List<String> history =
                        Arrays.stream(values, Math.max(0, step - 2), step)
                            .mapToObj(PANEL.states()::get)
                            .toList();
                    Row row =
                        new Row(
                            step == 0 ? Row.Kind.FIRST_STATE : Row.Kind.TRANSITION,
                            "",
                            step < 9 ? 1 : 10,
                            history,
                            PANEL.states());
                    values[step] = next(draw, series % 3, rows.indexOf(row));
                  }
                  return Math.pow(10, -scorer.score(values).surprise());
                })
            .toArray());
  }

  @Test
  void aSeriesUnlikeEveryClusterGoesPastTheLastReplicate() {
    Score cycle = SCORER.score(Models.codes("abcd".repeat(15)));

    assertThat(cycle.surprise()).isGreaterThan(6);
    assertThat(cycle.newCluster()).isGreaterThan(0.999);
  }

  @Test
  void itDoesNotDependOnWhatWasScoredBeforeOrOnThreads() {
    List<int[]> series =
        IntStream.range(0, 200).mapToObj(at -> simulate(10 + at % 3, at % 2 * 0.1)).toList();
    Scorer fresh = new Scorer(SCORER.model());

    assertThat(series.parallelStream().map(values -> fresh.score(values).surprise()).toList())
        .isEqualTo(series.stream().map(values -> SCORER.score(values).surprise()).toList());
  }

  private static void assertCalibrated(double[] values) {
    for (double level : new double[] {0.01, 0.05, 0.2, 0.5}) {
      assertThat(share(values, level))
          .as("the share below %s", level)
          .isCloseTo(level, within(tolerance(level)));
    }
  }

  /**
   * Four standard errors: of the series, and of the replicates that they share, at least 50 as
   * extreme for each first state.
   */
  private static double tolerance(double level) {
    return 4
        * Math.sqrt(
            level * (1 - level) * (1.0 / SERIES + Math.max(1.0 / 1999, level / 50) / STATES));
  }

  private static double share(double[] values, double level) {
    return DoubleStream.of(values).filter(value -> value <= level).count() / (double) values.length;
  }

  private static double pValue(int[] values) {
    return Math.pow(10, -SCORER.score(values).surprise());
  }

  /** The three clusters are of one size. After a gap the series starts anew. */
  private int[] simulate(int length, double gaps) {
    Draw draw = RUN.draws().get(random.nextInt(RUN.draws().size()));
    int cluster = random.nextInt(3);
    int[] values = new int[length];
    for (int step = 0; step < length; step++) {
      values[step] =
          random.nextDouble() < gaps
              ? Panel.MISSING
              : step == 0 || values[step - 1] == Panel.MISSING
                  ? random.nextInt(STATES)
                  : next(draw, cluster, values[step - 1]);
    }
    return values;
  }

  private int next(Draw draw, int cluster, int row) {
    return LogMath.pick(
        IntStream.range(0, STATES)
            .mapToDouble(to -> Math.log(draw.probability(cluster, row * STATES + to)))
            .toArray(),
        random);
  }
}
