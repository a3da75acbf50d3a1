package io.panelmix.scoring;

import io.panelmix.model.Model;
import io.panelmix.model.rows.Contexts;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.sampler.Guarantee;
import java.util.List;

/**
 * What a {@link SavedModel} stores, field for field as its Avro record has it. The cells are
 * numbered row after row: those of each channel in turn, and then one row for each covariate.
 *
 * @param guarantee that of the run's draws
 * @param runDraws how many draws the run made
 * @param channels the panel's own series first, under an empty name
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc does allow @hidden on a record.
public record ModelContents(
    Guarantee guarantee,
    int runDraws,
    Model model,
    List<Integer> clusterIds,
    List<Channel> channels,
    List<Levels> covariates,
    List<SavedDraw> draws) {

  /** The most clusters in all the draws together. */
  static final int MAX_COMPONENTS = 1 << 18;

  static final float LEAST_GAMMA = 1e-30f;
  static final double MOST_GAMMA = 1e15;

  /**
   * Series over some states.
   *
   * @param contexts those that have a row, rising, as {@link Contexts} numbers them; the row of the
   *     first state follows
   */
  public record Channel(String name, List<String> states, List<Integer> contexts) {}

  /**
   * A covariate that bears on the clusters.
   *
   * @param cuts if numbers were cut into the levels, the upper end of each level but the last
   */
  public record Levels(String name, List<String> levels, List<Double> cuts) {}

  /**
   * One draw, with the probabilities of its clusters integrated out.
   *
   * @param gamma by cell; empty if γ is fixed
   * @param newWeight the probability that a new series joins none of the clusters
   */
  public record SavedDraw(List<Float> gamma, double newWeight, List<Component> components) {}

  /**
   * A cluster of one draw.
   *
   * @param weight the probability that a new series joins it
   * @param cells those in which its members have counts, rising
   * @param clusters the ids of the summary's clusters that it stands for
   * @param shares the part of it that each of those takes
   */
  public record Component(
      double weight,
      List<Integer> cells,
      List<Integer> counts,
      List<Integer> clusters,
      List<Float> shares) {}

  public static ModelContents of(SavedModel model) {
    return model.contents();
  }

  /**
   * The model with these contents.
   *
   * @throws InvalidInputException if the parts do not fit each other
   */
  public SavedModel toModel() {
    ContentChecks.check(this);
    return new SavedModel(this);
  }
}
