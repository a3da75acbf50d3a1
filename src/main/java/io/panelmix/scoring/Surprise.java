package io.panelmix.scoring;

import io.panelmix.math.Memo;
import io.panelmix.math.Seed;
import io.panelmix.scoring.ModelContents.SavedDraw;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;

/**
 * A Monte Carlo test of whether a series comes from one of the known clusters. Its statistic is the
 * Bayes factor of a new cluster against them, and its replicates have the series' own {@link
 * Outline}. It stops once enough of them are as extreme, which keeps the p-value valid: Besag and
 * Clifford, "Sequential Monte Carlo p-values", Biometrika 78(2), 1991.
 *
 * <p>An outline's replicates are fixed by seeds, and kept for the next series that has it. Safe to
 * share.
 */
final class Surprise {
  private static final int MOST_REPLICATES = 1999;

  /** The steps that one outline may simulate, which leaves very long series fewer replicates. */
  private static final long MOST_STEPS = 20_000_000;

  /**
   * An outline with gaps seldom recurs, so its test stops early. The others share the cost of a
   * finer one.
   */
  private static final int ENOUGH_WITH_GAPS = 10;

  private static final int ENOUGH_TIMES_STEPS = 50_000;
  private static final int FEWEST_ENOUGH = 20;
  private static final int MOST_ENOUGH = 500;

  /** Any statistic gives a valid test, so it is taken over a few draws only. */
  private static final int STATISTIC_COMPONENTS = 32;

  /** Replicates that equal the series but for rounding count as being as extreme. */
  private static final double TIE = 1e-6;

  private static final int KEPT_BYTES = 32 << 20;
  private static final int BATCH = 16;

  private final SavedRows rows;
  private final UnseenRows unseen;
  private final Predictive predictive;
  private final Predictive statistic;
  private final Memo<Outline, AtomicReference<float[]>> kept;

  Surprise(
      SavedRows rows,
      UnseenRows unseen,
      Predictive predictive,
      List<SavedDraw> draws,
      Memo.Pool tables) {
    this.rows = rows;
    this.unseen = unseen;
    this.predictive = predictive;
    int count =
        Math.min(
            draws.size(),
            Math.max(1, STATISTIC_COMPONENTS * draws.size() / predictive.mixture().size()));
    statistic =
        new Predictive(
            rows,
            IntStream.range(0, count).mapToObj(at -> draws.get(at * draws.size() / count)).toList(),
            tables);
    kept =
        new Memo.Pool(KEPT_BYTES)
            .memo(
                256 + Float.BYTES * MOST_REPLICATES,
                outline -> new AtomicReference<>(new float[0]));
  }

  /** The natural logarithm of the p-value. */
  double logPValue(Observation series) {
    Outline outline = series.outline();
    long steps = outline.steps();
    if (steps == 0) {
      return 0;
    }
    int most = (int) Math.min(MOST_REPLICATES, MOST_STEPS / steps);
    boolean gaps = outline.hasGaps();
    long enough =
        gaps
            ? ENOUGH_WITH_GAPS
            : Math.max(FEWEST_ENOUGH, Math.min(MOST_ENOUGH, ENOUGH_TIMES_STEPS / steps));
    double observed = statistic.logBayesFactor(series.tally());
    double threshold = observed - TIE * (1 + Math.abs(observed));
    AtomicReference<float[]> shared =
        gaps ? new AtomicReference<>(new float[0]) : kept.get(outline);
    float[] replicates = Objects.requireNonNull(shared.get());
    int extreme = 0;
    for (int made = 0; made < most; made++) {
      if (made == replicates.length) {
        replicates = extend(replicates, Math.min(most, made + Math.max(BATCH, made / 4)), outline);
        shared.accumulateAndGet(
            replicates, (held, ours) -> held.length < ours.length ? ours : held);
      }
      extreme += replicates[made] >= threshold ? 1 : 0;
      if (extreme == enough) {
        return Math.log(extreme / (made + 1.0));
      }
    }
    double log = Math.log((extreme + 1.0) / (most + 1));
    // Past the last replicate Markov's inequality serves: under the known clusters the Bayes factor
    // has mean 1.
    return extreme > 0 ? log : Math.min(log, -predictive.logBayesFactor(series.tally()));
  }

  private float[] extend(float[] made, int length, Outline outline) {
    Seed seed = outline.seed();
    float[] replicates = Arrays.copyOf(made, length);
    for (int at = made.length; at < length; at++) {
      Replicate replicate = new Replicate(rows, unseen, predictive, seed.child(at).generator());
      replicates[at] = (float) statistic.logBayesFactor(replicate.fill(outline));
    }
    return replicates;
  }
}
