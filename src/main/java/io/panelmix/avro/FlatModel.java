package io.panelmix.avro;

import io.panelmix.model.CellValues;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.panel.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link Model} as a summary stores it: lists that do not apply are empty. */
record FlatModel(
    int maxClusters,
    double alpha,
    List<Double> gamma,
    List<Double> gammaShape,
    List<Double> gammaRate,
    @Nullable Double gammaLow,
    @Nullable Double gammaHigh) {

  static FlatModel of(Model model) {
    int slots = model.maxClusters();
    if (model.gamma() instanceof GammaPrior.Hierarchical prior) {
      return new FlatModel(
          slots,
          model.alpha(),
          List.of(),
          listOf(prior.shape()),
          listOf(prior.rate()),
          prior.hasRange() ? prior.low() : null,
          prior.hasRange() ? prior.high() : null);
    }
    List<Double> gamma = listOf(((GammaPrior.Fixed) model.gamma()).gamma());
    return new FlatModel(slots, model.alpha(), gamma, List.of(), List.of(), null, null);
  }

  Model toModel() {
    if (!gamma.isEmpty()) {
      return new Model(maxClusters, alpha, new GammaPrior.Fixed(cells(gamma)));
    }
    GammaPrior.Hierarchical prior = GammaPrior.hierarchical(cells(gammaShape), cells(gammaRate));
    return new Model(
        maxClusters,
        alpha,
        gammaLow != null && gammaHigh != null ? prior.within(gammaLow, gammaHigh) : prior);
  }

  private static List<Double> listOf(CellValues values) {
    return Arrays.stream(values.given()).boxed().toList();
  }

  private static CellValues cells(List<Double> values) {
    if (values.size() == 1) {
      return CellValues.of(values.get(0));
    }
    int size = (int) Math.sqrt(values.size());
    if (size * size != values.size()) {
      throw new InvalidInputException(values.size() + " prior values do not make a square matrix");
    }
    double[][] matrix = new double[size][size];
    for (int cell = 0; cell < values.size(); cell++) {
      matrix[cell / size][cell % size] = values.get(cell);
    }
    return CellValues.of(matrix);
  }
}
