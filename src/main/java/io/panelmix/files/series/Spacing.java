package io.panelmix.files.series;

import io.panelmix.files.table.Table;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.ReadException;
import io.panelmix.files.time.TimeStep.Unit;
import io.panelmix.panel.InvalidInputException;
import java.util.BitSet;
import java.util.List;

/**
 * Decides which neighbouring observations are one step apart. Without the user's word, the step is
 * the shortest interval, provided that the longer ones look like absences and not like a design.
 */
public final class Spacing {
  private final TimeAxis axis;
  private final int[] ranks;
  private final Unit rule;
  private double step;

  /** Two observations of one series with none between them, by their indices on the axis. */
  public interface PairVisitor {
    void visit(int earlier, int later, int place);
  }

  /** All the pairs of a file that differ in time. */
  public interface Pairs {
    void forEach(PairVisitor visitor);

    /** Where a pair is, as in "line 7". */
    String locate(int place);

    /** Whether each pair holds for every series, as the columns of a wide table do. */
    boolean areShared();
  }

  public Spacing(TimeAxis axis, int[] ranks, Pairs pairs, Table table) {
    this.axis = axis;
    this.ranks = ranks;
    rule = table.timeStep().unit();
    step = axis.givenStep();
    if (rule == Unit.INFERRED) {
      step = Double.POSITIVE_INFINITY;
      pairs.forEach((earlier, later, place) -> step = Math.min(step, span(earlier, later)));
      Survey survey = new Survey(pairs);
      pairs.forEach(survey);
      survey.conclude(table.notes());
    } else if (!Double.isNaN(step)) {
      pairs.forEach((earlier, later, place) -> checkNotShorter(earlier, later, pairs, place));
    }
  }

  public boolean areAdjacent(int earlier, int later) {
    return switch (rule) {
      case ROW -> true;
      case WAVE -> ranks[later] == ranks[earlier] + 1;
      default -> Math.abs(span(earlier, later) - step) <= slack(later);
    };
  }

  private double span(int earlier, int later) {
    return axis.span(earlier, later);
  }

  /** Room for the rounding of times such as 0.1 or 2020.0833. */
  private double slack(int index) {
    return (Cells.isWhole(step) ? 0 : 5e-3 * step)
        + Math.min(5e-3 * step, 4 * Math.ulp(axis.position(index)));
  }

  private void checkNotShorter(int earlier, int later, Pairs pairs, int place) {
    if (span(earlier, later) < step - slack(later)) {
      throw new ReadException(
          "%s: this time is %s after the one before, which is less than --time-step %s."
              .formatted(
                  pairs.locate(place), axis.length(span(earlier, later)), axis.length(step)));
    }
  }

  /** Weighs the intervals against the shortest. */
  private final class Survey implements PairVisitor {
    private final Pairs pairs;
    private final BitSet holes = new BitSet();
    private final BitSet sharedHoles = new BitSet();
    private long single;
    private long longer;
    private int firstLonger;
    private double firstLongerSpan;
    private int firstHole;

    Survey(Pairs pairs) {
      this.pairs = pairs;
    }

    @Override
    public void visit(int earlier, int later, int place) {
      if (areAdjacent(earlier, later)) {
        single++;
        return;
      }
      double span = span(earlier, later);
      double steps = Math.rint(span / step);
      if (Math.abs(span - steps * step) > steps * slack(later)) {
        throw uneven(place, span);
      }
      if (longer++ == 0) {
        firstLonger = place;
        firstLongerSpan = span;
      }
      // A hole is a stretch in which the file has no time at all.
      if (ranks[later] == ranks[earlier] + 1) {
        firstHole = holes.isEmpty() ? place : firstHole;
        sharedHoles.set(ranks[later], holes.get(ranks[later]) || pairs.areShared());
        holes.set(ranks[later]);
      }
    }

    void conclude(List<String> notes) {
      boolean mostlyLonger = pairs.areShared() ? longer >= single : longer > 2 * single;
      if (longer > 0 && (mostlyLonger || sharedHoles.cardinality() > 1)) {
        throw uneven(firstLonger, firstLongerSpan);
      }
      if (!holes.isEmpty()) {
        notes.add(
            "%s: no series has the time just before this one, so it was read as a gap. If the"
                    .formatted(pairs.locate(firstHole))
                + " times are consecutive waves, give --time-step wave.");
      }
    }

    private InvalidInputException uneven(int place, double span) {
      return new ReadException(
          ("%s: the times are unevenly spaced; this one is %s after the one before, and others are"
                  + " %s apart. Give %s--time-step %3$s to read longer intervals as gaps, or"
                  + " --time-step wave to make each time in the file one step.")
              .formatted(
                  pairs.locate(place),
                  axis.length(span),
                  axis.length(step),
                  pairs.areShared()
                      ? ""
                      : "--time-step row to make each row one step, as for events; or "));
    }
  }
}
