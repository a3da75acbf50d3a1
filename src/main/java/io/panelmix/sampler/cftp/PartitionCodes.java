package io.panelmix.sampler.cftp;

import io.panelmix.model.Partition;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Packs a partition into a {@code long} as its first-appearance labels, the paper's relabelling S.
 * Two chains hold the same partition exactly when their codes are equal.
 */
final class PartitionCodes {
  private final int seriesCount;
  private final int mostClusters;
  private final int bits;

  PartitionCodes(int seriesCount, int maxClusters) {
    this.seriesCount = seriesCount;
    mostClusters = Math.min(seriesCount, maxClusters);
    bits = Integer.SIZE - Integer.numberOfLeadingZeros(mostClusters - 1);
    if (bits * seriesCount > Long.SIZE) {
      throw new IllegalArgumentException("no code fits partitions of " + seriesCount + " series");
    }
  }

  /** The number of partitions of the series into at most {@code maxClusters} clusters. */
  static double count(int seriesCount, int maxClusters) {
    return Arrays.stream(stirlingNumbers(seriesCount)[seriesCount]).limit(maxClusters + 1L).sum();
  }

  /** Entry [n][k] is the number of partitions of n things into k blocks. */
  static double[][] stirlingNumbers(int most) {
    double[][] numbers = new double[most + 1][most + 1];
    numbers[0][0] = 1;
    for (int n = 1; n <= most; n++) {
      for (int k = 1; k <= n; k++) {
        numbers[n][k] = numbers[n - 1][k - 1] + k * numbers[n - 1][k];
      }
    }
    return numbers;
  }

  /** Every partition of the first {@code free} series, with any others in the first cluster. */
  long[] all(int free) {
    LongStream.Builder codes = LongStream.builder();
    extend(0, 0, 0, free, codes);
    return codes.build().toArray();
  }

  private void extend(long code, int series, int used, int free, LongStream.Builder codes) {
    if (series == free) {
      codes.add(code);
      return;
    }
    for (int label = 0; label <= used && label < mostClusters; label++) {
      long longer = code | ((long) label << (bits * series));
      extend(longer, series + 1, Math.max(used, label + 1), free, codes);
    }
  }

  long encode(Blocks clusters) {
    int firstMembers = 0;
    for (int block = 0; block < clusters.count(); block++) {
      firstMembers |= Integer.lowestOneBit(clusters.mask(block));
    }
    long code = 0;
    for (int block = 0; block < clusters.count(); block++) {
      int mask = clusters.mask(block);
      long label = Integer.bitCount(firstMembers & (Integer.lowestOneBit(mask) - 1));
      for (int rest = mask; rest != 0; rest &= rest - 1) {
        code |= label << (bits * Integer.numberOfTrailingZeros(rest));
      }
    }
    return code;
  }

  void decode(long code, Blocks clusters) {
    clusters.clear();
    for (int series = 0; series < seriesCount; series++) {
      int label = label(code, series);
      clusters.add(1 << series, label < clusters.count() ? label : Blocks.NEW);
    }
  }

  Partition partition(long code) {
    return Partition.of(seriesCount, series -> label(code, series));
  }

  private int label(long code, int series) {
    return (int) (code >>> (bits * series)) & ((1 << bits) - 1);
  }

  /** The codes without repeats, in order of first appearance. The argument is overwritten. */
  static long[] distinct(long[] codes) {
    if (codes.length == 1) {
      return codes;
    }
    int shift = Long.numberOfLeadingZeros(codes.length) - 1;
    int[] positions = new int[1 << (Long.SIZE - shift)];
    int kept = 0;
    for (long code : codes) {
      int bucket = (int) ((code * 0x9E3779B97F4A7C15L) >>> shift);
      while (positions[bucket] != 0 && codes[positions[bucket] - 1] != code) {
        bucket = (bucket + 1) & (positions.length - 1);
      }
      if (positions[bucket] == 0) {
        codes[kept++] = code;
        positions[bucket] = kept;
      }
    }
    return Arrays.copyOf(codes, kept);
  }
}
