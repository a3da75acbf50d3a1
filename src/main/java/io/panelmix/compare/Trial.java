package io.panelmix.compare;

import io.panelmix.fit.Misfit;
import io.panelmix.model.Model;
import io.panelmix.sampler.Evidence;
import io.panelmix.summary.Summary;
import java.util.List;
import java.util.Optional;

/**
 * One run of a comparison. Its figures are of the data that the first run describes, so any two can
 * be compared.
 */
public final class Trial {
  private final Summary summary;
  private final Prediction prediction;
  private final List<Misfit> misfits;

  Trial(Summary summary, Prediction prediction, List<Misfit> misfits) {
    this.summary = summary;
    this.prediction = prediction;
    this.misfits = misfits;
  }

  public Summary summary() {
    return summary;
  }

  public Model model() {
    return summary.provenance().model();
  }

  /** Of the fitted series; empty if the engine gave none. */
  public Optional<Evidence> evidence() {
    return prediction.evidence();
  }

  public Optional<Evidence> evidenceOver(Trial other) {
    return prediction.minus(other.prediction).evidence();
  }

  /** The mean log probability of a held-out series, and its standard error over those series. */
  public Optional<Evidence> heldOut() {
    return prediction.heldOut();
  }

  public Optional<Evidence> heldOutOver(Trial other) {
    return prediction.minus(other.prediction).heldOut();
  }

  public List<Misfit> misfits() {
    return misfits;
  }

  boolean beats(Trial other) {
    return prediction.beats(other.prediction);
  }
}
