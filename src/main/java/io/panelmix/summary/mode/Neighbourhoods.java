package io.panelmix.summary.mode;

import io.panelmix.sampler.Execution;
import io.panelmix.summary.partition.ContingencyTable;
import io.panelmix.summary.partition.DrawnPartitions;
import io.panelmix.summary.partition.PackedPartition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Which distinct partitions lie within a radius of each other, and where they crowd. */
final class Neighbourhoods {
  private static final double LEAST_MASS = 0.01;
  private static final int LEAST_DRAWS = 5;

  /** How much less often two crowds must touch than one touches itself, to be apart. */
  private static final double APART = 0.5;

  private final DrawnPartitions draws;
  private final List<BitSet> neighbours;
  private final int[] counts;
  private final Comparator<Integer> densestFirst;

  /** The radius is a number of series. Every partition is its own neighbour. */
  Neighbourhoods(DrawnPartitions draws, int radius, Execution execution) {
    this.draws = draws;
    List<PackedPartition> packed =
        IntStream.range(0, draws.size())
            .mapToObj(index -> new PackedPartition(draws.get(index)))
            .toList();
    neighbours = execution.map(draws.size(), index -> earlierNeighbours(packed, index, radius));
    for (int index = 0; index < draws.size(); index++) {
      int later = index;
      neighbours.get(later).stream().forEach(earlier -> neighbours.get(earlier).set(later));
    }
    counts = neighbours.stream().mapToInt(near -> near.stream().map(draws::weight).sum()).toArray();
    densestFirst =
        Comparator.<Integer>comparingInt(index -> -counts[index])
            .thenComparingInt(index -> -draws.weight(index))
            .thenComparingInt(index -> index);
  }

  /** The highest local maxima of the count of neighbours, without those that are only noise. */
  List<Integer> peaks(int most) {
    double least = Math.max(LEAST_DRAWS, LEAST_MASS * draws.drawCount());
    List<Integer> peaks = new ArrayList<>();
    for (int index : IntStream.range(0, draws.size()).boxed().sorted(densestFirst).toList()) {
      if (peaks.isEmpty()
          || (peaks.size() < most
              && counts[index] >= least
              && isLocalMaximum(index)
              && standsApart(index, peaks))) {
        peaks.add(index);
      }
    }
    return peaks;
  }

  /** The neighbours of a partition that have the most neighbours. */
  List<Integer> densestAround(int index, int most) {
    return neighbours.get(index).stream().boxed().sorted(densestFirst).limit(most).toList();
  }

  private boolean isLocalMaximum(int index) {
    return neighbours.get(index).stream().allMatch(near -> densestFirst.compare(index, near) <= 0);
  }

  /**
   * With many uncertain series, all draws from one mode are about equally far apart, and chance
   * makes local maxima. Their neighbours are then as close to a higher peak's as to each other.
   */
  private boolean standsApart(int index, List<Integer> higher) {
    double count = counts[index];
    double inner = (links(index, index) - count) / (count * (count - 1));
    return higher.stream()
        .allMatch(peak -> links(index, peak) / (count * counts[peak]) < APART * inner);
  }

  /** The pairs of draws, one around each centre, that are neighbours. */
  private double links(int first, int second) {
    double links = 0;
    for (int index : neighbours.get(first).stream().toArray()) {
      BitSet common = (BitSet) neighbours.get(index).clone();
      common.and(neighbours.get(second));
      links += (double) draws.weight(index) * common.stream().map(draws::weight).sum();
    }
    return links;
  }

  private static BitSet earlierNeighbours(List<PackedPartition> draws, int index, int radius) {
    BitSet near = new BitSet(draws.size());
    ContingencyTable contingency = new ContingencyTable();
    for (int other = 0; other <= index; other++) {
      if (contingency.fill(draws.get(index), draws.get(other)).distanceUpTo(radius) <= radius) {
        near.set(other);
      }
    }
    return near;
  }
}
