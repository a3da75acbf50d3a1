package io.panelmix.cli.options;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.model.CellValues;
import io.panelmix.model.GammaPrior;
import io.panelmix.panel.InvalidInputException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for the prior on γ. */
public final class GammaOptions {
  @Option(
      names = "--gamma",
      paramLabel = "G",
      description =
          "Fix the Dirichlet parameters: a number, a matrix as '9,1;1,9', or a file with one.")
  private @Nullable String fixed;

  @Option(
      names = "--gamma-shape",
      paramLabel = "A",
      description = "Shape of the Gamma prior on them, at least 1; number or matrix. Default: 2.")
  private @Nullable String shape;

  @Option(
      names = "--gamma-rate",
      paramLabel = "B",
      description = "Rate of that prior; number or matrix. Default: 2.")
  private @Nullable String rate;

  @Option(names = "--gamma-range", paramLabel = "LO:HI", description = "Cut that prior to a range.")
  private @Nullable String range;

  /** The prior, if any of its flags was given. */
  public Optional<GammaPrior> prior(List<String> states) {
    boolean hierarchical = shape != null || rate != null || range != null;
    if (fixed != null && hierarchical) {
      throw new InvalidInputException(
          "--gamma fixes gamma, so it cannot go with --gamma-shape, --gamma-rate or --gamma-range");
    }
    if (fixed == null && !hierarchical) {
      return Optional.empty();
    }
    GammaPrior prior =
        fixed == null
            ? hierarchical(states)
            : new GammaPrior.Fixed(MatrixArgument.cellValues("--gamma", fixed, states));
    prior.checkFits(states.size());
    return Optional.of(prior);
  }

  private GammaPrior hierarchical(List<String> states) {
    GammaPrior.Hierarchical prior =
        GammaPrior.hierarchical(
            shape == null
                ? CellValues.of(GammaPrior.DEFAULT_SHAPE)
                : MatrixArgument.cellValues("--gamma-shape", shape, states),
            rate == null
                ? CellValues.of(GammaPrior.DEFAULT_RATE)
                : MatrixArgument.cellValues("--gamma-rate", rate, states));
    if (range == null) {
      return prior;
    }
    String[] ends = range.split(":", -1);
    if (ends.length != 2) {
      throw new InvalidInputException("--gamma-range needs LO:HI, as 0.5:2, not " + quoted(range));
    }
    return prior.within(
        MatrixArgument.number("--gamma-range", ends[0]),
        MatrixArgument.number("--gamma-range", ends[1]));
  }
}
