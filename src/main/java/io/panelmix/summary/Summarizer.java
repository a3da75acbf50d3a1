package io.panelmix.summary;

import io.panelmix.model.Draw;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Sample;
import java.util.Arrays;

/** Turns a sample into a summary. */
public final class Summarizer {
  private Summarizer() {}

  public static Summary summarize(
      Panel panel,
      Sample sample,
      Provenance provenance,
      SummaryOptions options,
      Execution execution) {
    double[] counts = new double[provenance.model().maxClusters()];
    for (Draw draw : sample.draws()) {
      counts[draw.partition().clusterCount() - 1]++;
    }
    return new Summary(
        sample.guarantee(),
        sample.evidence(),
        Arrays.stream(counts).map(count -> count / sample.draws().size()).boxed().toList(),
        execution.diagnostics(),
        provenance);
  }
}
