package io.panelmix.report.text;

import io.panelmix.report.words.CovariateTables;
import io.panelmix.report.words.NumberFormats;
import io.panelmix.summary.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A covariate's tables as aligned lines. Levels that do not fit the width go on below. */
public record CovariateText(CovariateTables covariate, int width) {
  private static final String GAP = "  ";

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (CovariateTables.Table table : covariate.tables()) {
      lines.add(GAP + table.caption() + ":");
      List<String> ids =
          padded(
              Stream.concat(
                  Stream.of("", "cluster"),
                  covariate.summary().clusters().stream()
                      .map(cluster -> Integer.toString(cluster.id()))));
      List<String> block = ids;
      for (int level : covariate.shownLevels()) {
        List<String> column = column(table, level);
        if (block.get(0).length() + column.get(0).length() > width) {
          lines.addAll(block);
          block = ids;
        }
        block = beside(block, column);
      }
      lines.addAll(block);
    }
    return lines;
  }

  private List<String> column(CovariateTables.Table table, int level) {
    Stream<String> cells =
        IntStream.range(0, covariate.summary().clusters().size())
            .mapToObj(
                cluster ->
                    table.cells().at(cluster, level).map(CovariateText::cell).orElse("no values"));
    return padded(Stream.concat(Stream.of(covariate.name(level), covariate.size(level)), cells));
  }

  /** Short enough for five quintiles to fit a line. */
  private static String cell(Estimate estimate) {
    return "%s (%s-%s)"
        .formatted(
            NumberFormats.decimals(estimate.mean(), 2),
            NumberFormats.decimals(estimate.low(), 2),
            NumberFormats.decimals(estimate.high(), 2));
  }

  private static List<String> padded(Stream<String> column) {
    List<String> cells = column.toList();
    int widest = cells.stream().mapToInt(String::length).max().orElseThrow();
    return cells.stream().map(cell -> GAP + " ".repeat(widest - cell.length()) + cell).toList();
  }

  private static List<String> beside(List<String> left, List<String> right) {
    return IntStream.range(0, left.size()).mapToObj(at -> left.get(at) + right.get(at)).toList();
  }
}
