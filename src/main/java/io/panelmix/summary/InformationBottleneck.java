package io.panelmix.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Builds the tree of merges. Each cluster has a count in each cell: its members' count in the row
 * times the posterior mean probability. The information is the mutual information of cluster and
 * cell in that table, and each step merges the two segments that lose the least of it.
 *
 * <p>Slonim and Tishby, "Agglomerative information bottleneck", Advances in Neural Information
 * Processing Systems 12, 1999.
 */
final class InformationBottleneck {
  /**
   * The suggested cut has the least loss, once each segment is charged this share of the
   * information.
   */
  private static final double SEGMENT_COST = 0.075;

  /** In bits for each count. Less than this is rounding. */
  private static final double LEAST_INFORMATION = 1e-12;

  private final List<Node> nodes = new ArrayList<>();

  /** What merging two nodes loses, in nats, by the later of their numbers and then the earlier. */
  private final double[][] losses;

  private int made;

  private InformationBottleneck(Summary summary) {
    losses = new double[2 * summary.clusters().size()][2 * summary.clusters().size()];
    for (Cluster cluster : summary.clusters()) {
      add(
          List.of(cluster.id()),
          cluster.size(),
          cells(new ClusterGroup(summary, List.of(cluster))));
    }
  }

  static SegmentTree treeOf(Summary summary) {
    InformationBottleneck tree = new InformationBottleneck(summary);
    int clusters = summary.clusters().size();
    List<List<List<Integer>>> levels = new ArrayList<>(List.of(tree.segments()));
    double[] lost = new double[clusters];
    for (int count = clusters - 1; count > 0; count--) {
      lost[count - 1] = lost[count] + tree.mergeCheapest();
      levels.add(0, tree.segments());
    }
    double bits = lost[0] / Math.log(2) / Math.max(1, Arrays.stream(tree.nodes.get(0).cells).sum());
    MembershipTotals totals = new MembershipTotals(summary);
    List<SegmentTree.Cut> cuts =
        IntStream.range(0, clusters)
            .mapToObj(
                at ->
                    new SegmentTree.Cut(
                        levels.get(at),
                        totals.confidence(levels.get(at)),
                        bits > LEAST_INFORMATION ? lost[at] / lost[0] : 0))
            .toList();
    int suggested =
        IntStream.rangeClosed(2, clusters)
            .boxed()
            .min(
                Comparator.comparingDouble(
                    count -> cuts.get(count - 1).informationLost() + SEGMENT_COST * count))
            .orElse(1);
    return new SegmentTree(bits, suggested, cuts);
  }

  private double mergeCheapest() {
    Node first = nodes.get(0);
    Node second = nodes.get(1);
    for (int later = 2; later < nodes.size(); later++) {
      for (Node earlier : nodes.subList(0, later)) {
        if (losses[nodes.get(later).number][earlier.number] < losses[second.number][first.number]) {
          first = earlier;
          second = nodes.get(later);
        }
      }
    }
    nodes.removeAll(List.of(first, second));
    add(
        Stream.concat(first.ids.stream(), second.ids.stream()).sorted().toList(),
        first.size + second.size,
        MathArrays.ebeAdd(first.cells, second.cells));
    return losses[second.number][first.number];
  }

  private void add(List<Integer> ids, int size, double[] cells) {
    Node node = new Node(made++, ids, size, cells);
    for (Node other : nodes) {
      double loss = pooling(node.total, other.total);
      for (int cell = 0; cell < cells.length; cell++) {
        loss -= pooling(cells[cell], other.cells[cell]);
      }
      losses[node.number][other.number] = Math.max(0, loss);
    }
    nodes.add(node);
  }

  /** (a + b) log(a + b) − a log a − b log b. */
  private static double pooling(double a, double b) {
    return a > 0 && b > 0 ? (a + b) * Math.log(a + b) - a * Math.log(a) - b * Math.log(b) : 0;
  }

  private List<List<Integer>> segments() {
    return nodes.stream()
        .sorted(
            Comparator.<Node>comparingInt(node -> -node.size)
                .thenComparing(node -> node.ids.get(0)))
        .map(node -> node.ids)
        .toList();
  }

  private static double[] cells(ClusterGroup cluster) {
    Summary summary = cluster.summary();
    Stream<RowEstimate> rows =
        summary.rows().isEmpty()
            ? IntStream.range(0, summary.states().size()).mapToObj(cluster::matrixRow)
            : cluster.clusters().get(0).rows().stream();
    return rows.flatMapToDouble(row -> row.mean().stream().mapToDouble(p -> p * row.count()))
        .toArray();
  }

  /** A segment, numbered in the order made. */
  private static final class Node {
    final int number;
    final List<Integer> ids;
    final int size;
    final double[] cells;
    final double total;

    Node(int number, List<Integer> ids, int size, double[] cells) {
      this.number = number;
      this.ids = ids;
      this.size = size;
      this.cells = cells;
      total = Arrays.stream(cells).sum();
    }
  }
}
