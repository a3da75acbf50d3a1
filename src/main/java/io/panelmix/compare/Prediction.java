package io.panelmix.compare;

import io.panelmix.analysis.Result;
import io.panelmix.sampler.Evidence;
import io.panelmix.scoring.SavedModel;
import io.panelmix.scoring.Score;
import io.panelmix.scoring.Scorer;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * The log probability that a model gives to the fitted series together, if it is known, and to each
 * held-out one.
 */
final class Prediction {
  /** Enough for the error of the draws to be small beside that of the series. */
  private static final int SAVED_DRAWS = 200;

  /** A Bayes factor of 20. */
  private static final double DECISIVE = 3;

  private static final double ERRORS = 2;

  /** Of the paired t test on the held-out series, which is two standard errors if they are many. */
  private static final double CONFIDENCE = 0.975;

  private final @Nullable Evidence evidence;
  private final double[] heldOut;

  Prediction(@Nullable Evidence evidence, double[] heldOut) {
    this.evidence = evidence;
    this.heldOut = heldOut;
  }

  static Prediction of(Split split, Result result) {
    Scorer scorer =
        new Scorer(SavedModel.of(split.fitted(), result.summary(), result.draws(), SAVED_DRAWS));
    return new Prediction(
        result.summary().evidence(),
        scorer
            .score(split.both())
            .skip(split.fitted().seriesCount())
            .mapToDouble(Score::logPredictive)
            .toArray());
  }

  Optional<Evidence> evidence() {
    return Optional.ofNullable(evidence);
  }

  /** The mean over the held-out series, if there are two or more. */
  Optional<Evidence> heldOut() {
    return heldOut.length < 2
        ? Optional.empty()
        : Optional.of(
            new Evidence(
                StatUtils.mean(heldOut), Math.sqrt(StatUtils.variance(heldOut) / heldOut.length)));
  }

  /** The held-out series are paired, so what makes one hard under both models adds no error. */
  Prediction minus(Prediction other) {
    return new Prediction(
        evidence == null || other.evidence == null
            ? null
            : new Evidence(
                evidence.log() - other.evidence.log(),
                Math.hypot(evidence.standardError(), other.evidence.standardError())),
        MathArrays.ebeSubtract(heldOut, other.heldOut));
  }

  /**
   * Whether this is the better: it must lead clearly in the evidence or on the held-out series. If
   * the evidence is known, it must also lead in the sum of the two, which is the log probability
   * that it gives to all the series.
   */
  boolean beats(Prediction other) {
    Prediction gain = minus(other);
    boolean predictsBetter =
        gain.heldOut()
            .filter(
                mean ->
                    mean.log()
                        > mean.standardError()
                            * new TDistribution(null, heldOut.length - 1)
                                .inverseCumulativeProbability(CONFIDENCE))
            .isPresent();
    if (gain.evidence == null) {
      return predictsBetter;
    }
    double lead = gain.evidence.log() - DECISIVE - ERRORS * gain.evidence.standardError();
    return (lead > 0 || predictsBetter) && lead + DoubleStream.of(gain.heldOut).sum() > 0;
  }
}
