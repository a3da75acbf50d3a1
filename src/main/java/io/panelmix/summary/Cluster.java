package io.panelmix.summary;

import io.panelmix.Api;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cluster of the point estimate. Lists are by state.
 *
 * @param id from 1; {@link Continuity} keeps it from one snapshot to the next
 * @param size the number of members
 * @param weight the model's probability that a new series falls here: its share of the M slots,
 *     which moves in steps of 1/M, or its free weight
 * @param transitions under periods or a higher order, the mean of the rows that leave each state,
 *     weighted by the members' transitions in them
 * @param rowCounts how many transitions the members make from each state, stays included
 * @param priorOnly the states with no such transition, whose rows rest on the prior alone
 * @param rowConcentration the paper's measure of heterogeneity, Σ_t (γ_st + n_st), at the mean γ:
 *     an entry p of the row has variance p (1 − p) / (1 + Σ), so small means variable
 * @param longRun the share of time in each state in the long run, under the mean matrix, but with
 *     no way out of a set of states in which the members make 100 transitions and never leave
 * @param expectedStay the steps that a visit lasts, 1 / (1 − p_ss), under the same matrix
 * @param coClustering for each cluster in order, the probability that a member of it and another
 *     series from this one share a cluster; 1 for a cluster of one with itself
 * @param typicalMembers confident members whose transitions are most like the whole cluster's
 * @param rows its probabilities in each of {@link Summary#rows}
 * @param share the share of the series that the draws put here, doubtful ones included; absent in
 *     format 1
 * @param stateCounts how many of the members' values are each state; empty in format 1. See {@link
 *     Summary#timeShares}.
 */
@Api
public record Cluster(
    int id,
    int size,
    Estimate weight,
    Transitions transitions,
    List<Integer> rowCounts,
    List<Boolean> priorOnly,
    List<Double> rowConcentration,
    List<Double> longRun,
    List<Double> expectedStay,
    List<Double> coClustering,
    List<String> typicalMembers,
    List<RowEstimate> rows,
    @Nullable Estimate share,
    List<Long> stateCounts) {
  public Cluster {
    int states = transitions.mean().size();
    rowCounts = SizeChecks.list("rowCounts", rowCounts, states);
    priorOnly = SizeChecks.list("priorOnly", priorOnly, states);
    rowConcentration = SizeChecks.list("rowConcentration", rowConcentration, states);
    longRun = SizeChecks.list("longRun", longRun, states);
    expectedStay = SizeChecks.list("expectedStay", expectedStay, states);
    coClustering = List.copyOf(coClustering);
    typicalMembers = List.copyOf(typicalMembers);
    rows = List.copyOf(rows);
    stateCounts = SizeChecks.list("stateCounts", stateCounts, stateCounts.isEmpty() ? 0 : states);
  }

  /** With only what format 1 holds. */
  public Cluster(
      int id,
      int size,
      Estimate weight,
      Transitions transitions,
      List<Integer> rowCounts,
      List<Boolean> priorOnly,
      List<Double> rowConcentration,
      List<Double> longRun,
      List<Double> expectedStay,
      List<Double> coClustering,
      List<String> typicalMembers) {
    this(
        id,
        size,
        weight,
        transitions,
        rowCounts,
        priorOnly,
        rowConcentration,
        longRun,
        expectedStay,
        coClustering,
        typicalMembers,
        List.of(),
        null,
        List.of());
  }
}
