package io.panelmix.files.layout;

import io.panelmix.files.series.StateDictionary;
import io.panelmix.files.table.Table;
import io.panelmix.files.text.TextRow;
import io.panelmix.panel.Panel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Looks for rows and values of a wide table that pass for data, and are not. */
final class WideChecks {
  private final Table table;
  private final StateDictionary states;
  private final List<Edge> edges = new ArrayList<>();
  private int rows;

  /** The first or last row, where a second header or a row of totals would be. */
  private static final class Edge {
    final TextRow row;
    final int[] codes;

    Edge(TextRow row, int[] codes) {
      this.row = row;
      this.codes = codes;
    }
  }

  WideChecks(Table table, StateDictionary states) {
    this.table = table;
    this.states = states;
  }

  void add(TextRow row, int[] codes) {
    rows++;
    if (edges.size() == 2) {
      edges.remove(1);
    }
    edges.add(new Edge(row, codes));
  }

  void refuseStrayRows() {
    for (Edge edge : edges) {
      long strays =
          IntStream.range(0, edge.codes.length)
              .filter(at -> states.isStray(edge.codes[at]))
              .count();
      long present =
          IntStream.range(0, edge.codes.length)
              .filter(at -> edge.codes[at] != Panel.MISSING)
              .count();
      if (rows >= 3 && strays >= 3 && 4 * strays > 3 * present) {
        throw edge.row.fault(
            "the values on this row occur nowhere else, as in a second header or a row of totals."
                + " Remove the row, or list the states with --states.");
      }
    }
  }

  /** Codes from 1 are often padded with 0, which then looks like a state that is never left. */
  void noteZeroPadding(Panel panel) {
    int zero = panel.states().indexOf("0");
    int size = panel.stateCount();
    if (zero >= 0 && size > 2 && table.hints().states().isEmpty()) {
      int[] counts = panel.totalCounts();
      if (IntStream.range(0, size).noneMatch(to -> to != zero && counts[zero * size + to] > 0)) {
        table
            .notes()
            .add("'0' was read as a state that is never left; if it is padding, give --missing 0.");
      }
    }
  }
}
