package io.panelmix.files.layout;

import static io.panelmix.files.text.Messages.flag;
import static io.panelmix.files.text.Messages.quoted;

import io.panelmix.files.series.Spacing;
import io.panelmix.files.series.TimeAxis;
import io.panelmix.files.series.TimeColumn;
import io.panelmix.files.table.Table;
import io.panelmix.files.time.DateFormats;
import io.panelmix.files.time.Time;
import io.panelmix.files.time.Time.Scale;
import io.panelmix.panel.IntList;
import io.panelmix.panel.InvalidInputException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Puts the columns of a wide table in order of time, with a gap wherever a time is left out. */
final class ColumnOrder implements Spacing.Pairs {
  /** In place of a column. */
  static final int GAP = -1;

  private static final Pattern COUNTS_BACK = Pattern.compile("(?i)lag|minus|ago|before|^t ?-");

  private final Table table;
  private final List<Integer> columns;
  private final TimeAxis axis;
  private final int[] order;

  /**
   * The columns to read, from the first time to the last.
   *
   * @param columns columns whose names are times of one kind
   * @param listed whether the user listed them, which settles any doubt about their order
   */
  static int[] of(Table table, List<Integer> columns, boolean listed) {
    TimeColumn times = new TimeColumn(table);
    for (int column : columns) {
      int known = times.size();
      if (times.add(table.name(column), table.line()) < known) {
        throw twice(table, column);
      }
    }
    TimeAxis axis = times.inSteps(times.written(), table.timeStep());
    TimeAxis unwound = unwound(axis, columns.size(), table, columns);
    if (isInDoubt(unwound, table, columns)) {
      if (listed) {
        return columns.stream().mapToInt(column -> column).toArray();
      }
      throw table.fault(
          "the names of the columns do not tell which comes first. If they run from left to right,"
              + " give "
              + flag("--columns", WideColumns.range(table, columns))
              + "; if not, list them in order of time.");
    }
    return new ColumnOrder(table, columns, unwound).withGaps();
  }

  private ColumnOrder(Table table, List<Integer> columns, TimeAxis axis) {
    this.table = table;
    this.columns = columns;
    this.axis = axis;
    order =
        IntStream.range(0, columns.size())
            .boxed()
            .sorted(Comparator.comparingDouble(axis::position))
            .mapToInt(index -> index)
            .toArray();
  }

  /**
   * Lets December run on into January, Sunday into Monday, 23:00 into 00:00, and the year 99 into
   * 00.
   */
  private static TimeAxis unwound(TimeAxis axis, int size, Table table, List<Integer> columns) {
    Time first =
        Objects.requireNonNull(table.hints().timeParser().parse(table.name(columns.get(0))));
    int period = first.label().endsWith(DateFormats.DAY_OF_WEEK) ? 7 : 100;
    period = first.label().endsWith(DateFormats.MONTH_OF_YEAR) ? 12 : period;
    period = first.isClock() ? Time.DAY : period;
    int[] drops = drops(axis, size);
    if (drops.length != 1 || !(first.scale() == Scale.NUMBER || first.isClock())) {
      return axis;
    }
    double fall = axis.position(drops[0] - 1) - axis.position(drops[0]);
    boolean wraps =
        fall < period && fall >= (first.isClock() ? period * 0.75 : period - 1 - period / 20);
    if (!wraps) {
      return axis;
    }
    double[] positions = new double[size];
    for (int index = 0; index < size; index++) {
      positions[index] = axis.position(index) + (index < drops[0] ? 0 : period);
    }
    return new TimeAxis(positions, first.isClock() ? Scale.DATE : Scale.NUMBER, axis.givenStep());
  }

  /** Hours such as 22, 23, 0, 1 may wrap round or be shuffled, and lags count backwards. */
  private static boolean isInDoubt(TimeAxis axis, Table table, List<Integer> columns) {
    int last = columns.size() - 1;
    boolean rotated =
        last > 1 && drops(axis, last + 1).length == 1 && axis.position(last) < axis.position(0);
    List<String> names = columns.stream().map(table::name).toList();
    boolean alphabetical = names.equals(names.stream().sorted().toList());
    return (rotated && !alphabetical)
        || (COUNTS_BACK.matcher(table.name(columns.get(0))).find()
            && (axis.position(0) > axis.position(last)
                || !table.name(columns.get(0)).contains("-")));
  }

  private static int[] drops(TimeAxis axis, int size) {
    return IntStream.range(1, size)
        .filter(at -> axis.position(at) < axis.position(at - 1))
        .toArray();
  }

  private int[] withGaps() {
    int[] ranks = axis.ranks();
    for (int at = 1; at < order.length; at++) {
      if (ranks[order[at]] == ranks[order[at - 1]]) {
        throw twice(table, columns.get(order[at]));
      }
    }
    if (drops(axis, order.length).length > 0) {
      table.notes().add("the columns were put in the order of the times in their names.");
    }
    Spacing spacing = new Spacing(axis, ranks, this, table);
    IntList slots = new IntList();
    for (int at = 0; at < order.length; at++) {
      if (at > 0 && !spacing.areAdjacent(order[at - 1], order[at])) {
        slots.add(GAP);
      }
      slots.add(columns.get(order[at]));
    }
    return slots.toArray();
  }

  private static InvalidInputException twice(Table table, int column) {
    return table.fault(
        "two columns are for the time %s. Rename one; or give --skip-lines %d --no-header to take"
                .formatted(quoted(table.name(column)), table.line())
            + " the columns from left to right.");
  }

  @Override
  public void forEach(Spacing.PairVisitor visitor) {
    for (int at = 1; at < order.length; at++) {
      visitor.visit(order[at - 1], order[at], columns.get(order[at]));
    }
  }

  @Override
  public String locate(int column) {
    return "line " + table.line() + ", " + table.describe(column);
  }

  @Override
  public boolean areShared() {
    return true;
  }
}
