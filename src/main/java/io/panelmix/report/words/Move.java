package io.panelmix.report.words;

import io.panelmix.summary.ClusterGroup;
import io.panelmix.summary.RowEstimate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A transition from one state to another.
 *
 * @param rowCount the members' transitions from that state, stays included
 */
public record Move(int from, int to, double probability, int rowCount) {

  /**
   * Those that the members make most often among the given states. A count up to 1 may be the
   * prior's alone.
   */
  public static List<Move> commonest(ClusterGroup group, List<Integer> states, int most) {
    List<Move> moves = new ArrayList<>();
    for (int from : states) {
      RowEstimate row = group.matrixRow(from);
      states.stream()
          .filter(to -> to != from)
          .forEach(to -> moves.add(new Move(from, to, row.mean().get(to), row.count())));
    }
    return moves.stream()
        .filter(move -> move.count() > 1)
        .sorted(Comparator.comparingDouble(move -> -move.count()))
        .limit(most)
        .toList();
  }

  public double count() {
    return probability * rowCount;
  }
}
