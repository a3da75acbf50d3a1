package io.panelmix.scoring;

import io.panelmix.panel.Covariate;
import io.panelmix.panel.Panel;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/** Puts the values of a covariate into the levels that it had in the run. */
final class CovariateCoder {
  private CovariateCoder() {}

  static Optional<Covariate> named(String name, Panel panel) {
    return panel.covariates().stream().filter(covariate -> covariate.name().equals(name)).findAny();
  }

  /** Each series' level, {@link Panel#MISSING} or {@link Scorer#UNKNOWN}. */
  static IntUnaryOperator levels(ModelContents.Levels saved, Panel panel) {
    Covariate given = named(saved.name(), panel).orElse(null);
    if (given == null) {
      return series -> Panel.MISSING;
    }
    List<Double> asNumbers = saved.levels().stream().map(CovariateCoder::number).toList();
    double[] numbers = given.numbers().orElse(null);
    if (numbers != null) {
      return series ->
          Double.isNaN(numbers[series])
              ? Panel.MISSING
              : level(numbers[series], saved.cuts(), asNumbers);
    }
    int[] levels =
        given.levels().stream()
            .mapToInt(
                name ->
                    saved.levels().contains(name)
                        ? saved.levels().indexOf(name)
                        : level(number(name), saved.cuts(), asNumbers))
            .toArray();
    return series ->
        given.level(series) == Panel.MISSING ? Panel.MISSING : levels[given.level(series)];
  }

  private static int level(double number, List<Double> cuts, List<Double> levels) {
    if (Double.isNaN(number)) {
      return Scorer.UNKNOWN;
    }
    if (!cuts.isEmpty()) {
      return (int) cuts.stream().filter(cut -> cut < number).count();
    }
    return levels.contains(number) ? levels.indexOf(number) : Scorer.UNKNOWN;
  }

  private static double number(String text) {
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
