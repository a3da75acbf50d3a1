package io.panelmix.sampler.coupled.simd;

import static io.panelmix.sampler.coupled.simd.SimdOps.C0;
import static io.panelmix.sampler.coupled.simd.SimdOps.C1;
import static io.panelmix.sampler.coupled.simd.SimdOps.C2;
import static io.panelmix.sampler.coupled.simd.SimdOps.C3;
import static io.panelmix.sampler.coupled.simd.SimdOps.C4;
import static io.panelmix.sampler.coupled.simd.SimdOps.C5;
import static io.panelmix.sampler.coupled.simd.SimdOps.C6;
import static io.panelmix.sampler.coupled.simd.SimdOps.C7;
import static io.panelmix.sampler.coupled.simd.SimdOps.C8;
import static io.panelmix.sampler.coupled.simd.SimdOps.ONE_BITS;
import static io.panelmix.sampler.coupled.simd.SimdOps.ROUNDER;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The steps of {@link ScalarPredictiveOps} on the Vector API. As in {@link VectorOps}, no vector
 * crosses a method boundary. Short loops end on {@code !=}, which keeps the compiler from unrolling
 * them.
 */
final class VectorPredictiveOps implements PredictiveOps {
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
  private static final int STEP = DOUBLES.length();
  private static final long CARRIER_BITS = Double.doubleToRawLongBits(INTEGER_CARRIER);
  private static final long WIDEST_GAP_BITS = Double.doubleToRawLongBits(2 * ODDS_BITS);

  @Override
  public void predict(
      FactorizedPanel panel, int position, int holder, ComponentTable table, int components) {
    for (int c = 0; c < components; c += STEP) {
      DoubleVector.zero(DOUBLES).intoArray(table.logs, c);
    }
    for (int run = panel.firstBound[position], end = panel.firstBound[position + 1];
        run != end;
        run += 2) {
      int c = 0;
      for (; c + STEP < components; c += 2 * STEP) {
        takeTwoRatios(panel, run, table, c, holder);
      }
      if (c < components) {
        takeRatio(panel, run, table, c, holder);
      }
      for (c = 0; c < components; c += STEP) {
        addLog(table, c);
      }
    }
  }

  private static void takeRatio(
      FactorizedPanel panel, int run, ComponentTable table, int c, int holder) {
    long[] factors = panel.factors;
    double[] terms = table.terms;
    DoubleVector signs = DoubleVector.fromArray(DOUBLES, table.signs, table.stride - holder + c);
    DoubleVector above = DoubleVector.broadcast(DOUBLES, 1.0);
    DoubleVector below = above;
    int at = panel.itemBounds[run];
    for (int end = panel.itemBounds[run + 1]; at != end; at += 2) {
      long cell = factors[at];
      long row = factors[at + 1];
      DoubleVector x =
          signs
              .mul((double) (int) (cell >> 32))
              .sub(2.0)
              .add(DoubleVector.fromArray(DOUBLES, terms, (int) cell + c + 1))
              .add(terms[(int) cell]);
      DoubleVector y =
          signs
              .mul((double) (int) (row >> 32))
              .sub(2.0)
              .add(DoubleVector.fromArray(DOUBLES, terms, (int) row + c + 1))
              .add(terms[(int) row]);
      x = x.mul(x.add(3.0));
      y = y.mul(y.add(3.0));
      above = above.mul(x.mul(x.add(2.0)));
      below = below.mul(y.mul(y.add(2.0)));
    }
    for (int end = panel.itemBounds[run + 2]; at != end; at += 2) {
      long cell = factors[at];
      long row = factors[at + 1];
      above =
          above.mul(
              signs
                  .mul((double) (int) (cell >> 32))
                  .sub(0.5)
                  .add(DoubleVector.fromArray(DOUBLES, terms, (int) cell + c + 1))
                  .add(terms[(int) cell]));
      below =
          below.mul(
              signs
                  .mul((double) (int) (row >> 32))
                  .sub(0.5)
                  .add(DoubleVector.fromArray(DOUBLES, terms, (int) row + c + 1))
                  .add(terms[(int) row]));
    }
    above.div(below).intoArray(table.ratios, c);
  }

  /** Two vectors share the decoding of an item, which takes longer than its arithmetic. */
  private static void takeTwoRatios(
      FactorizedPanel panel, int run, ComponentTable table, int c, int holder) {
    multiplyTwo(panel, run, table, c, holder, 0);
    multiplyTwo(panel, run, table, c, holder, 1);
  }

  /** Side 0 stores the numerators, and side 1 divides them by the denominators. */
  private static void multiplyTwo(
      FactorizedPanel panel, int run, ComponentTable table, int c, int holder, int side) {
    long[] factors = panel.factors;
    double[] terms = table.terms;
    DoubleVector lowSigns = DoubleVector.fromArray(DOUBLES, table.signs, table.stride - holder + c);
    DoubleVector highSigns =
        DoubleVector.fromArray(DOUBLES, table.signs, table.stride - holder + c + STEP);
    DoubleVector low = DoubleVector.broadcast(DOUBLES, 1.0);
    DoubleVector high = low;
    int at = panel.itemBounds[run] + side;
    for (int end = panel.itemBounds[run + 1] + side; at != end; at += 2) {
      long factor = factors[at];
      DoubleVector x =
          lowSigns
              .mul((double) (int) (factor >> 32))
              .sub(2.0)
              .add(DoubleVector.fromArray(DOUBLES, terms, (int) factor + c + 1))
              .add(terms[(int) factor]);
      DoubleVector y =
          highSigns
              .mul((double) (int) (factor >> 32))
              .sub(2.0)
              .add(DoubleVector.fromArray(DOUBLES, terms, (int) factor + c + 1 + STEP))
              .add(terms[(int) factor]);
      x = x.mul(x.add(3.0));
      y = y.mul(y.add(3.0));
      low = low.mul(x.mul(x.add(2.0)));
      high = high.mul(y.mul(y.add(2.0)));
    }
    for (int end = panel.itemBounds[run + 2] + side; at != end; at += 2) {
      long factor = factors[at];
      low =
          low.mul(
              lowSigns
                  .mul((double) (int) (factor >> 32))
                  .sub(0.5)
                  .add(DoubleVector.fromArray(DOUBLES, terms, (int) factor + c + 1))
                  .add(terms[(int) factor]));
      high =
          high.mul(
              highSigns
                  .mul((double) (int) (factor >> 32))
                  .sub(0.5)
                  .add(DoubleVector.fromArray(DOUBLES, terms, (int) factor + c + 1 + STEP))
                  .add(terms[(int) factor]));
    }
    if (side == 0) {
      low.intoArray(table.ratios, c);
      high.intoArray(table.ratios, c + STEP);
    } else {
      DoubleVector.fromArray(DOUBLES, table.ratios, c).div(low).intoArray(table.ratios, c);
      DoubleVector.fromArray(DOUBLES, table.ratios, c + STEP)
          .div(high)
          .intoArray(table.ratios, c + STEP);
    }
  }

  @Override
  public void temper(
      ComponentTable table,
      double[] logPrior,
      double[] logReference,
      double beta,
      int holder,
      int components) {
    double peak = ScalarPredictiveOps.peak(table, logPrior, logReference, beta, holder);
    for (int c = 0; c < components; c += STEP) {
      takeOdds(table, logPrior, logReference, beta, peak, c);
    }
  }

  private static void takeOdds(
      ComponentTable table,
      double[] logPrior,
      double[] logReference,
      double beta,
      double peak,
      int c) {
    DoubleVector reference = DoubleVector.fromArray(DOUBLES, logReference, c);
    DoubleVector bits =
        DoubleVector.fromArray(DOUBLES, table.logs, c)
            .mul(beta / LN_2)
            .add(
                DoubleVector.fromArray(DOUBLES, logPrior, c)
                    .sub(reference)
                    .mul(beta)
                    .add(reference)
                    .mul(1 / LN_2));
    DoubleVector gap =
        DoubleVector.broadcast(DOUBLES, peak)
            .sub(bits)
            .reinterpretAsLongs()
            .max(0)
            .min(WIDEST_GAP_BITS)
            .reinterpretAsDoubles();
    DoubleVector rounded = gap.add(ROUNDER);
    DoubleVector x = gap.sub(rounded.sub(ROUNDER));
    DoubleVector square = x.mul(x);
    DoubleVector even =
        square.mul(C8).add(C6).mul(square).add(C4).mul(square).add(C2).mul(square).add(C0);
    DoubleVector odd = square.mul(C7).add(C5).mul(square).add(C3).mul(square).add(C1);
    odd.mul(x)
        .add(even)
        .reinterpretAsLongs()
        .sub(rounded.reinterpretAsLongs().lanewise(LSHL, 52))
        .reinterpretAsDoubles()
        .mul(LARGEST_ODDS)
        .intoArray(table.odds, c);
  }

  private static void addLog(ComponentTable table, int c) {
    LongVector bits = DoubleVector.fromArray(DOUBLES, table.ratios, c).reinterpretAsLongs();
    DoubleVector exponent =
        bits.lanewise(LSHR, 52).or(CARRIER_BITS).reinterpretAsDoubles().sub(BIASED_CARRIER);
    DoubleVector mantissa = bits.and(FRACTION_BITS).or(ONE_BITS).reinterpretAsDoubles();
    DoubleVector s = mantissa.sub(ROOT_2).div(mantissa.add(ROOT_2));
    DoubleVector square = s.mul(s);
    DoubleVector fourth = square.mul(square);
    DoubleVector even =
        fourth.mul(2.0 / 13).add(2.0 / 9).mul(fourth).add(2.0 / 5).mul(fourth).add(2.0);
    DoubleVector odd =
        fourth.mul(2.0 / 15).add(2.0 / 11).mul(fourth).add(2.0 / 7).mul(fourth).add(2.0 / 3);
    odd.mul(square)
        .add(even)
        .mul(s)
        .add(exponent.add(0.5).mul(LN_2))
        .add(DoubleVector.fromArray(DOUBLES, table.logs, c))
        .intoArray(table.logs, c);
  }
}
