package io.panelmix.model.rows;

import static io.panelmix.panel.UserText.quoted;

import io.panelmix.model.Model;
import io.panelmix.model.Row;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows of the panel's own series, or of a channel's: one for each context that occurs, and then
 * that of the first state. The panel's own also cover every state and every forecast.
 */
final class ChannelRows implements RowSource {
  private final String name;
  private final Panel channel;
  private final boolean firstState;
  private final int order;
  private final boolean firstOrder;
  private final Contexts contexts;

  /** The context of each row of transitions, in rising order. */
  private final int[] kept;

  private interface TransitionVisitor {
    void visit(int context, int outcome, int count);
  }

  /** The name is empty for the panel's own series. */
  ChannelRows(String name, Panel channel, Model model) {
    this.name = name;
    this.channel = channel;
    firstState = model.firstState();
    order = model.order();
    firstOrder = model.order() == 1 && model.periods().isEmpty();
    contexts = new Contexts(channel.states(), model);
    requireValues(name, channel, model);
    kept = findContexts();
  }

  @Override
  public int cellCount() {
    long cells = (long) rowCount() * channel.stateCount();
    return (int) Math.min(Integer.MAX_VALUE, cells);
  }

  @Override
  public Stream<Row> rows() {
    Row first = new Row(Row.Kind.FIRST_STATE, name, 1, List.of(), channel.states());
    return Stream.concat(
        IntStream.of(kept).mapToObj(context -> contexts.describe(name, context)),
        firstState ? Stream.of(first) : Stream.empty());
  }

  @Override
  public void count(int series, Tally tally) {
    int width = channel.stateCount();
    forEachTransition(
        series, (context, outcome, count) -> tally.add(rowOf(context) * width + outcome, count));
    int first = firstState ? ModelRows.firstValue(channel, series) : Panel.MISSING;
    if (first != Panel.MISSING) {
      tally.add(kept.length * width + first, 1);
    }
  }

  /** Only if the series has values. The rows are numbered from that of {@code firstRow}. */
  void forEachStep(int series, int firstRow, ModelRows.StepVisitor visitor) {
    int[] values = channel.values(series).orElseThrow();
    int history = Contexts.NO_HISTORY;
    int run = 0;
    for (int step = 0; step < values.length; step++) {
      if (run > 0 && values[step] != Panel.MISSING) {
        visitor.visit(
            firstRow + rowOf(contexts.at(step + 1, history)),
            values[step],
            step + 1,
            run > order ? values[step - order - 1] : Panel.MISSING);
      }
      history = contexts.after(history, values[step]);
      run = values[step] == Panel.MISSING ? 0 : run + 1;
    }
  }

  int rowCount() {
    return kept.length + (firstState ? 1 : 0);
  }

  int[] rowsLeaving(int state) {
    return IntStream.range(0, kept.length)
        .filter(row -> contexts.lastState(kept[row]) == state)
        .toArray();
  }

  int stateLeft(int row) {
    return contexts.lastState(kept[row]);
  }

  /** The row of the step after a series' last observed value, if that is known. */
  OptionalInt nextRow(int series) {
    return nextContext(series).map(this::rowOf).findAny();
  }

  private IntStream nextContext(int series) {
    return contexts.afterLast(channel.values(series).orElse(new int[0])).stream();
  }

  private int rowOf(int context) {
    return Arrays.binarySearch(kept, context);
  }

  private int[] findContexts() {
    BitSet found = new BitSet();
    // Under the first order a row for each state is all that the panel's own series can need.
    if (!firstOrder || !name.isEmpty()) {
      for (int series = 0; series < channel.seriesCount(); series++) {
        forEachTransition(series, (context, outcome, count) -> found.set(context));
        if (name.isEmpty()) {
          nextContext(series).forEach(found::set);
        }
      }
    }
    if (name.isEmpty()) {
      BitSet left = new BitSet();
      found.stream().map(contexts::lastState).forEach(left::set);
      IntStream.range(0, channel.stateCount())
          .filter(state -> !left.get(state))
          .map(contexts::afterFirst)
          .forEach(found::set);
    }
    return found.stream().toArray();
  }

  private void forEachTransition(int series, TransitionVisitor visitor) {
    if (firstOrder) {
      int states = channel.stateCount();
      for (int entry = channel.firstEntry(series);
          entry < channel.firstEntry(series + 1);
          entry++) {
        int cell = channel.cellAt(entry);
        visitor.visit(contexts.afterFirst(cell / states), cell % states, channel.countAt(entry));
      }
      return;
    }
    int[] values = channel.values(series).orElseThrow();
    int history = Contexts.NO_HISTORY;
    for (int step = 0; step < values.length; step++) {
      if (history != Contexts.NO_HISTORY && values[step] != Panel.MISSING) {
        visitor.visit(contexts.at(step + 1, history), values[step], 1);
      }
      history = contexts.after(history, values[step]);
    }
  }

  static void requireValues(String name, Panel channel, Model model) {
    if (!model.firstState() && model.order() == 1 && model.periods().isEmpty()) {
      return;
    }
    for (int series = 0; series < channel.seriesCount(); series++) {
      if (channel.values(series).isEmpty()) {
        String need =
            model.firstState()
                ? "its first state (setting firstState, flag --first-state)"
                : model.order() > 1
                    ? "what came before each transition (setting order, flag --order)"
                    : "when each transition was made (setting periods, flag --periods)";
        throw new InvalidInputException(
            "series %s%s is given as counts, which do not tell %s. Give its values, or leave that setting out."
                .formatted(
                    quoted(channel.seriesIds().get(series)),
                    name.isEmpty() ? "" : " of the channel " + quoted(name),
                    need));
      }
    }
  }
}
