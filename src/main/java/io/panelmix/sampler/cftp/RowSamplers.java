package io.panelmix.sampler.cftp;

import io.panelmix.logconcave.CouplingTooSlowException;
import io.panelmix.logconcave.MultigammaCoupler;
import io.panelmix.model.GammaPrior;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.OutOfReachException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Prepares a sampler for every row of every partition, so that each ε is known before any draw. */
final class RowSamplers {
  private static final double MOST_SWEEPS = 1e5;

  private RowSamplers() {}

  static RangedGamma prepare(
      Job job, GammaPrior.Hierarchical prior, PartitionCodes codes, Execution execution) {
    Panel panel = job.panel();
    Map<RowCounts, Integer> numbers = new HashMap<>();
    Map<Long, List<Integer>> numbersOfPartition = new HashMap<>();
    for (long code : codes.all(panel.seriesCount())) {
      execution.checkCancelled();
      numbersOfPartition.put(
          code,
          RowCounts.ofEachRow(codes.partition(code).clusterCounts(panel), panel.stateCount())
              .stream()
              .map(row -> numbers.computeIfAbsent(row, unseen -> numbers.size()))
              .toList());
    }
    RowCounts[] rows = new RowCounts[numbers.size()];
    numbers.forEach((row, number) -> rows[number] = row);
    List<RowSampler> samplers =
        execution.map(rows.length, number -> of(prior, panel.stateCount(), rows[number]));
    Map<Long, List<RowSampler>> rowsOfPartition = new HashMap<>();
    numbersOfPartition.forEach(
        (code, own) -> rowsOfPartition.put(code, own.stream().map(samplers::get).toList()));
    return new RangedGamma(panel, rowsOfPartition);
  }

  static RowSampler of(GammaPrior.Hierarchical prior, int stateCount, RowCounts row) {
    GammaRow target = new GammaRow(prior, stateCount, row.from(), row.clusters());
    try {
      return MultigammaCoupler.of(target, MultigammaCoupler.Kernel.ADAPTIVE, MOST_SWEEPS)::sample;
    } catch (CouplingTooSlowException e) {
      throw new OutOfReachException("for one row of gamma " + e.getMessage() + ".");
    }
  }
}
