package io.panelmix.scoring;

import io.panelmix.Api;
import io.panelmix.model.Draw;
import io.panelmix.model.Model;
import io.panelmix.model.Ranges;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.Job;
import io.panelmix.summary.Continuity;
import io.panelmix.summary.Summary;
import java.util.List;

/**
 * What scoring needs of a run: some of its draws, under the summary's cluster ids. It holds each
 * cluster's summed counts, but no series and no series ids. Immutable.
 */
@Api
public final class SavedModel {
  private final ModelContents contents;

  SavedModel(ModelContents contents) {
    this.contents = contents;
  }

  /**
   * Keeps as many draws as make scoring fast and the model's Avro record at most 900,000 bytes. It
   * keeps one draw even if that alone is larger, which takes some hundred thousand counts that are
   * not zero.
   *
   * @param summary the run's, after {@link Continuity#link} if the cluster ids are to be stable
   * @param draws all of the run's
   * @throws InvalidInputException if the three are not of one run
   */
  public static SavedModel of(Panel panel, Summary summary, List<Draw> draws) {
    return new SavedModel(new Thinning(panel, summary, draws).byDefault());
  }

  /** Keeps this many draws, or all if there are fewer, whatever their size. */
  public static SavedModel of(Panel panel, Summary summary, List<Draw> draws, int keptDraws) {
    Ranges.check("the number of draws in a saved model", keptDraws, 1, Job.MAX_DRAWS);
    return new SavedModel(new Thinning(panel, summary, draws).to(keptDraws));
  }

  /**
   * That of the run's draws. A score is an estimate from {@link #drawCount} of them, and is never
   * exact.
   */
  public Guarantee guarantee() {
    return contents.guarantee();
  }

  /** The number of draws kept. */
  public int drawCount() {
    return contents.draws().size();
  }

  public Model model() {
    return contents.model();
  }

  public List<String> states() {
    return contents.channels().get(0).states();
  }

  /** The names of the channels that bear on the clusters. */
  public List<String> channels() {
    return contents.channels().stream().skip(1).map(ModelContents.Channel::name).toList();
  }

  /** The ids of the summary's clusters, rising. */
  public List<Integer> clusterIds() {
    return contents.clusterIds();
  }

  ModelContents contents() {
    return contents;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SavedModel that && contents.equals(that.contents);
  }

  @Override
  public int hashCode() {
    return contents.hashCode();
  }
}
