package io.panelmix.sampler.cftp;

import io.panelmix.model.Likelihood;
import io.panelmix.model.Seed;
import io.panelmix.panel.Panel;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.LongFunction;

/**
 * γ in a range, drawn exactly given the partition, a row at a time.
 *
 * <p>Each row's sampler starts a generator of its own from the step's seed. However many numbers it
 * takes, a later pass over the same step gets the same ones, and no other use is disturbed.
 */
final class RangedGamma implements GammaSource {
  private final Panel panel;
  private final Map<Long, List<RowSampler>> rowsOfPartition;

  /** Partitions whose clusters have the same counts in a row should share that row's sampler. */
  RangedGamma(Panel panel, Map<Long, List<RowSampler>> rowsOfPartition) {
    this.panel = panel;
    this.rowsOfPartition = rowsOfPartition;
  }

  @Override
  public boolean isFixed() {
    return false;
  }

  @Override
  public LongFunction<BlockLikelihood> likelihoods(Seed seed, Tally tally) {
    IdentityHashMap<RowSampler, double[]> drawn = new IdentityHashMap<>();
    return partition ->
        new Memo(
            assemble(
                partition,
                (row, from) ->
                    drawn.computeIfAbsent(
                        row, same -> row.sample(seed.child(from).generator(), tally))),
            tally);
  }

  @Override
  public double[] draw(long partition, Seed seed, Tally tally) {
    return assemble(
        partition,
        (row, from) -> tally.timeInner(() -> row.sample(seed.child(from).generator(), tally)));
  }

  private double[] assemble(long partition, BiFunction<RowSampler, Integer, double[]> draw) {
    List<RowSampler> rows = Objects.requireNonNull(rowsOfPartition.get(partition));
    int states = panel.stateCount();
    double[] gamma = new double[panel.cellCount()];
    for (int from = 0; from < states; from++) {
      System.arraycopy(draw.apply(rows.get(from), from), 0, gamma, from * states, states);
    }
    return gamma;
  }

  /** One chain asks about few sets in a step, but about each many times. */
  private final class Memo implements BlockLikelihood {
    private static final int BUCKETS = 127;

    private final int[] keys = new int[BUCKETS];
    private final double[] logs = new double[BUCKETS];
    private final int[] counts = new int[panel.cellCount()];
    private final double[] gamma;
    private final Tally tally;

    Memo(double[] gamma, Tally tally) {
      this.gamma = gamma;
      this.tally = tally;
    }

    @Override
    public double log(int members) {
      int bucket = members % BUCKETS;
      if (keys[bucket] != members) {
        tally.spend(Cost.block(panel));
        Arrays.fill(counts, 0);
        for (int rest = members; rest != 0; rest &= rest - 1) {
          panel.addCounts(Integer.numberOfTrailingZeros(rest), counts);
        }
        keys[bucket] = members;
        logs[bucket] = Likelihood.logBlock(counts, gamma, panel.stateCount());
      }
      return logs[bucket];
    }
  }
}
