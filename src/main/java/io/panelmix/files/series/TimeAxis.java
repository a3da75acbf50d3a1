package io.panelmix.files.series;

import io.panelmix.files.text.Messages;
import io.panelmix.files.time.Time;
import io.panelmix.files.time.Time.Scale;
import io.panelmix.files.time.TimeStep;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The times of a file as numbers on one scale, each found by the index that it was given. */
public final class TimeAxis {
  final double[] positions;

  /** What the positions are too coarse to hold. Those past the end of the array are 0. */
  final float[] rests;

  final Scale scale;
  private final double step;

  /** The step is NaN unless the user gave its length. */
  public TimeAxis(double[] positions, Scale scale, double step) {
    this(positions, new float[0], scale, step);
  }

  TimeAxis(double[] positions, float[] rests, Scale scale, double step) {
    this.positions = positions;
    this.rests = rests;
    this.scale = scale;
    this.step = step;
  }

  public double position(int index) {
    return positions[index];
  }

  float rest(int index) {
    return index < rests.length ? rests[index] : 0;
  }

  public double span(int earlier, int later) {
    return positions[later] - positions[earlier] + ((double) rest(later) - rest(earlier));
  }

  /** The step that the user gave, or NaN. */
  public double givenStep() {
    return step;
  }

  /** The step that the spelling implies, as 2020Q1 implies a quarter; NaN for dates. */
  public double naturalStep() {
    return switch (scale) {
      case NUMBER, MONTH -> 1;
      case QUARTER -> 3;
      case DATE, ZONED -> Double.NaN;
    };
  }

  /** How long a unit of time is on this axis; NaN if the times are plain numbers. */
  public double lengthOf(TimeStep.Unit unit) {
    return switch (scale) {
      case NUMBER -> Double.NaN;
      case MONTH, QUARTER -> unit.length() / TimeStep.Unit.MONTH.length();
      case DATE, ZONED -> unit.length();
    };
  }

  /** For each index, how many distinct times are earlier. */
  public int[] ranks() {
    int[] coarse = ranksOf(positions.length, at -> positions[at]);
    if (rests.length == 0) {
      return coarse;
    }
    // A rest only orders equal positions, so it is squeezed to less than half a rank.
    return ranksOf(
        coarse.length, at -> coarse[at] + Math.atan(rest(at) / Math.ulp(positions[at])) / 4);
  }

  private static int[] ranksOf(int size, IntToDoubleFunction key) {
    double[] distinct = new double[size];
    Arrays.setAll(distinct, key);
    Arrays.sort(distinct);
    int count = 0;
    for (double position : distinct) {
      if (count == 0 || position != distinct[count - 1]) {
        distinct[count++] = position;
      }
    }
    int[] ranks = new int[size];
    for (int index = 0; index < size; index++) {
      ranks[index] = Arrays.binarySearch(distinct, 0, count, key.applyAsDouble(index));
    }
    return ranks;
  }

  /** A length of time, as {@code --time-step} takes it. */
  public String length(double span) {
    return switch (scale) {
      case NUMBER -> Messages.number(span);
      case MONTH, QUARTER ->
          span % 12 == 0 ? Messages.number(span / 12) + "y" : Messages.number(span) + "m";
      case DATE, ZONED -> clockLength(span);
    };
  }

  private static String clockLength(double span) {
    if (span % 3600 == 0) {
      return span % Time.DAY == 0
          ? Messages.number(span / Time.DAY) + "d"
          : Messages.number(span / 3600) + "h";
    }
    return span % 60 == 0 ? Messages.number(span / 60) + "min" : Messages.number(span) + "s";
  }
}
