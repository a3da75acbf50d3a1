package io.panelmix.model;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.Api;
import io.panelmix.panel.InvalidInputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The prior, and what it describes. Each series belongs to one of at most M components, and each
 * component has a Dirichlet(γ) vector of probabilities for each {@link Row}. By default the rows
 * are those of a transition matrix, each series picks one of M slots uniformly, and a Pólya urn
 * ties the slots into components.
 *
 * @param maxClusters M, the number of slots, or of components under free weights
 * @param alpha the concentration; larger values favour more clusters
 * @param freeWeights whether the components' weights are Dirichlet(α/M), and not shares of slots
 * @param firstState whether a series' first observed value is modelled, and not taken as given
 * @param order how many past values a transition depends on, from 1 to 3
 * @param periods the rising positions, from 1, at which a period with its own transitions begins
 * @param clusterOn the names of the panel's covariates that bear on the clusters
 */
@Api
public record Model(
    int maxClusters,
    double alpha,
    GammaPrior gamma,
    boolean freeWeights,
    boolean firstState,
    int order,
    List<Integer> periods,
    List<String> clusterOn) {
  public static final int MAX_CLUSTERS = 64;

  public static final int MAX_ORDER = 3;
  public static final int MAX_PERIODS = 100;

  public Model {
    Ranges.check("the maximum number of clusters", maxClusters, 1, MAX_CLUSTERS);
    Ranges.check("alpha", alpha, 1e-6, 1e6);
    Ranges.check("the order", order, 1, MAX_ORDER);
    Ranges.check("the number of positions at which periods begin", periods.size(), 0, MAX_PERIODS);
    periods = List.copyOf(periods);
    clusterOn = List.copyOf(clusterOn);
    for (int at = 0; at < periods.size(); at++) {
      if (periods.get(at) <= (at == 0 ? 0 : periods.get(at - 1))) {
        throw new InvalidInputException(
            "the periods must begin at rising positions, counted from 1, not at " + periods);
      }
    }
    Set<String> named = new HashSet<>();
    for (String name : clusterOn) {
      if (!named.add(name)) {
        throw new InvalidInputException("the covariate " + quoted(name) + " is named twice");
      }
    }
  }

  /** The model of arXiv 1311.2422: slots, and first-order transitions alone. */
  public Model(int maxClusters, double alpha, GammaPrior gamma) {
    this(maxClusters, alpha, gamma, false, false, 1, List.of(), List.of());
  }

  /** M = 10, α = 1 and each γ from Gamma(2, 2). */
  public static Model defaults() {
    return new Model(
        10, 1, GammaPrior.hierarchical(GammaPrior.DEFAULT_SHAPE, GammaPrior.DEFAULT_RATE));
  }

  public Model withMaxClusters(int value) {
    return new Model(value, alpha, gamma, freeWeights, firstState, order, periods, clusterOn);
  }

  public Model withAlpha(double value) {
    return new Model(maxClusters, value, gamma, freeWeights, firstState, order, periods, clusterOn);
  }

  public Model withGamma(GammaPrior value) {
    return new Model(maxClusters, alpha, value, freeWeights, firstState, order, periods, clusterOn);
  }

  /** It leaves M as it is. */
  public Model withFreeWeights(boolean value) {
    return new Model(maxClusters, alpha, gamma, value, firstState, order, periods, clusterOn);
  }

  public Model withFirstState(boolean value) {
    return new Model(maxClusters, alpha, gamma, freeWeights, value, order, periods, clusterOn);
  }

  public Model withOrder(int value) {
    return new Model(maxClusters, alpha, gamma, freeWeights, firstState, value, periods, clusterOn);
  }

  public Model withPeriods(List<Integer> value) {
    return new Model(maxClusters, alpha, gamma, freeWeights, firstState, order, value, clusterOn);
  }

  public Model withClusterOn(List<String> value) {
    return new Model(maxClusters, alpha, gamma, freeWeights, firstState, order, periods, value);
  }
}
