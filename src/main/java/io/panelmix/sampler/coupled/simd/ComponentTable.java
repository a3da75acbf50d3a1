package io.panelmix.sampler.coupled.simd;

import java.util.Arrays;

/**
 * The components' counts in every term, side by side, and the space for one prediction. A term's γ
 * is in the same array, since a loop over more arrays runs out of registers.
 */
public final class ComponentTable {
  /** Vectors read the components this many at a time at most. */
  static final int PADDING = 8;

  public final int stride;

  /**
   * From {@code t * stride}: γ of a cell or its sum over a row, and then each component's count.
   */
  public final double[] terms;

  /** The log predictive probability in each component. */
  public final double[] logs;

  /** Each label's tempered probability over that of the present one. */
  public final double[] odds;

  /** All ½, but for a −½ at {@code stride}, so that a vector can be read with it in any lane. */
  final double[] signs;

  /** The product of one run, by component. */
  final double[] ratios;

  public ComponentTable(FactorizedPanel panel) {
    stride = panel.stride;
    terms = new double[panel.termCount * stride];
    logs = new double[stride];
    odds = new double[stride];
    ratios = new double[stride];
    signs = new double[2 * stride];
    Arrays.fill(signs, 0.5);
    signs[stride] = -0.5;
  }

  /** The length of an array by component that vectors can read. */
  public static int padded(int components) {
    return (components + PADDING - 1) / PADDING * PADDING;
  }
}
