package io.panelmix.scoring;

import io.panelmix.analysis.PanelMix;
import io.panelmix.analysis.Result;
import io.panelmix.analysis.Settings;
import io.panelmix.math.Seed;
import io.panelmix.model.Draw;
import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.model.conditional.DrawCompleter;
import io.panelmix.model.rows.ModelRows;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Budget;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.Sample;
import io.panelmix.summary.Provenance;
import io.panelmix.summary.SummaryOptions;
import io.panelmix.summary.build.Summarizer;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** Short ways to make saved models. */
public final class Models {
  private Models() {}

  public static Result run(Panel panel, Model model, int draws) {
    return PanelMix.analyze(
        panel, Settings.builder().model(model).draws(draws).seed(1).threads(1).build());
  }

  /** With every draw of a run. */
  public static SavedModel fitted(Panel panel, Model model, int draws) {
    Result result = run(panel, model, draws);
    return SavedModel.of(panel, result.summary(), result.draws(), draws);
  }

  /**
   * A result in which every draw has series i in cluster i mod groups, for panels past a quick run.
   */
  public static Result planted(Panel panel, Model model, int groups, int draws) {
    ModelRows rows = new ModelRows(panel, model);
    Job job = new Job(rows, draws, new Seed(1), Budget.DEFAULT);
    UniformRandomProvider random = job.seed().generator();
    DrawCompleter completer = new DrawCompleter(job.counts(), job.prior());
    Partition partition = Partition.of(panel.seriesCount(), series -> series % groups);
    List<Draw> made =
        Stream.generate(() -> completer.complete(partition, job.hyperprior().draw(random), random))
            .limit(draws)
            .toList();
    Provenance provenance =
        new Provenance(
            model,
            draws,
            1,
            Budget.DEFAULT,
            null,
            "auto",
            "planted",
            "",
            panel.digest(),
            "test",
            rows.isMatrix() ? null : rows.counts().digest());
    try (Execution execution = Execution.quiet(1)) {
      Sample sample = new Sample(Guarantee.UNCONVERGED, "Planted.", made, null, null);
      return new Result(
          Summarizer.summarize(rows, sample, provenance, SummaryOptions.DEFAULT, execution), made);
    }
  }

  public static SavedModel saved(Panel panel, Result result) {
    return SavedModel.of(panel, result.summary(), result.draws());
  }

  /** The letters from 'a' are the states, '.' is a gap and '?' an unknown state. */
  public static int[] codes(String word) {
    return word.chars()
        .map(c -> c == '.' ? Panel.MISSING : c == '?' ? Scorer.UNKNOWN : c - 'a')
        .toArray();
  }
}
