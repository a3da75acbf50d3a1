package io.panelmix.summary;

import io.panelmix.math.LogMath;
import io.panelmix.model.Draw;
import io.panelmix.model.Model;
import io.panelmix.model.Partition;
import io.panelmix.panel.Panel;
import io.panelmix.summary.SummaryOptions.Loss;
import io.panelmix.support.Enumeration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The distances between partitions, straight from their definitions. */
public final class Definitions {
  private Definitions() {}

  /** The series that must move, by trying every one-to-one matching of clusters. */
  public static int moves(Partition first, Partition second) {
    int[][] table = new int[first.clusterCount()][second.clusterCount()];
    for (int series = 0; series < first.seriesCount(); series++) {
      table[first.label(series)][second.label(series)]++;
    }
    return first.seriesCount() - mostKept(table, 0, 0);
  }

  /** Variation of information series by series, or the share of pairs that disagree. */
  public static double loss(Loss loss, Partition first, Partition second) {
    int count = first.seriesCount();
    double sum = 0;
    for (int i = 0; i < count; i++) {
      double inFirst = 0;
      double inSecond = 0;
      double inBoth = 0;
      for (int j = 0; j < count; j++) {
        boolean a = first.label(i) == first.label(j);
        boolean b = second.label(i) == second.label(j);
        inFirst += a ? 1 : 0;
        inSecond += b ? 1 : 0;
        inBoth += a && b ? 1 : 0;
      }
      sum +=
          loss == Loss.BINDER
              ? (inFirst + inSecond - 2 * inBoth) / (count - 1)
              : Math.log(inFirst * inSecond / (inBoth * inBoth)) / Math.log(2);
    }
    return sum / count;
  }

  public static boolean keepsEqualSeriesTogether(Partition partition, Panel panel) {
    Map<String, Integer> labels = new HashMap<>();
    return IntStream.range(0, panel.seriesCount())
        .allMatch(
            series ->
                labels.computeIfAbsent(
                        Arrays.toString(panel.counts(series)), unseen -> partition.label(series))
                    == partition.label(series));
  }

  /** The exact posterior probability of every partition. */
  public static Map<Partition, Double> posterior(Panel panel, Model model) {
    Map<Partition, Double> posterior = Enumeration.logJoint(panel, model);
    double logTotal = LogMath.logSum(posterior.values().stream().mapToDouble(v -> v).toArray());
    posterior.replaceAll((partition, log) -> Math.exp(log - logTotal));
    return posterior;
  }

  public static Map<Partition, Double> shares(List<Draw> draws) {
    Map<Partition, Double> shares = new LinkedHashMap<>();
    draws.forEach(draw -> shares.merge(draw.partition(), 1.0 / draws.size(), Double::sum));
    return shares;
  }

  public static double mean(Map<Partition, Double> law, ToDoubleFunction<Partition> figure) {
    return law.entrySet().stream()
        .mapToDouble(entry -> entry.getValue() * figure.applyAsDouble(entry.getKey()))
        .sum();
  }

  public static double mass(Map<Partition, Double> law, Predicate<Partition> holds) {
    return mean(law, partition -> holds.test(partition) ? 1 : 0);
  }

  public static Partition partition(List<Integer> ids) {
    List<Integer> distinct = ids.stream().distinct().toList();
    return Partition.of(ids.size(), series -> distinct.indexOf(ids.get(series)));
  }

  private static int mostKept(int[][] table, int row, int taken) {
    if (row == table.length) {
      return 0;
    }
    int best = mostKept(table, row + 1, taken);
    for (int column = 0; column < table[row].length; column++) {
      if ((taken >> column & 1) == 0 && table[row][column] > 0) {
        best = Math.max(best, table[row][column] + mostKept(table, row + 1, taken | 1 << column));
      }
    }
    return best;
  }
}
