package io.panelmix.files.series;

import io.panelmix.files.table.Table;
import io.panelmix.files.text.Messages;
import io.panelmix.panel.Panel;
import io.panelmix.panel.PanelBuilder;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Series of states, held as the codes of a {@link StateDictionary} until all the states are known.
 * A code takes a byte for every seven bits, so the usual one takes one.
 */
public final class CodedSeries {
  /** A few rows can ask for any number of steps, so the unrolling has a limit. */
  public static final long MOST_UNROLLED = 100_000_000;

  private final Table table;
  private final StateDictionary states;
  private final List<String> ids = new ArrayList<>();
  private final List<byte[]> series = new ArrayList<>();
  private final ByteArrayOutputStream open = new ByteArrayOutputStream();
  private long length;
  private long padding;
  private long unrolled;
  private boolean hasTransition;

  public CodedSeries(Table table, StateDictionary states) {
    this.table = table;
    this.states = states;
  }

  /** Adds a value to the series in hand. */
  public void append(int code) {
    length++;
    if (code == Panel.MISSING) {
      padding++;
      return;
    }
    hasTransition |= padding == 0 && length > 1;
    for (; padding > 0; padding--) {
      open.write(0);
    }
    int bits = code + 1;
    for (; bits > 0x7f; bits >>= 7) {
      open.write(bits | 0x80);
    }
    open.write(bits);
  }

  /** Adds a run of one value, which this line of the file asks for. */
  public void appendRun(int code, long steps, int line) {
    unrolled += Math.min(steps, MOST_UNROLLED);
    if (unrolled >= MOST_UNROLLED) {
      throw Messages.fault(
          line,
          "the rows up to here make "
              + MOST_UNROLLED
              + " steps or more. Check their lengths, or give a longer --time-step.");
    }
    for (long step = 0; step < steps; step++) {
      append(code);
    }
  }

  /** The number of values in the series in hand. */
  public long length() {
    return length;
  }

  /** Ends the series in hand. Missing values at its end are padding, and are dropped. */
  public void end(String id) {
    ids.add(id);
    series.add(open.toByteArray());
    open.reset();
    length = 0;
    padding = 0;
  }

  public int size() {
    return ids.size();
  }

  public Panel toPanel(List<String> stepLabels) {
    if (!hasTransition) {
      throw table.fault(
          "the table that starts here has no transitions: no series has two observed values in a row. Check"
              + " --layout, --id-column, --time-step and --missing; if a marker such as NA is a state, list it in --states.");
    }
    StateDictionary.Closed closed = states.close(this::weigh);
    PanelBuilder panel = Panel.builder(closed.states());
    for (int index = 0; index < ids.size(); index++) {
      panel.addValues(ids.get(index), values(index, closed::code));
    }
    return panel.build().withStepLabels(table.hints().dropRepeats() ? List.of() : stepLabels);
  }

  private void weigh(long[] weights) {
    for (int index = 0; index < ids.size(); index++) {
      int frequency = table.facts().frequency(ids.get(index));
      IntStream.of(values(index, code -> code))
          .filter(code -> code != Panel.MISSING)
          .forEach(code -> weights[code] += frequency);
    }
  }

  private int[] values(int index, IntUnaryOperator recode) {
    byte[] bytes = series.get(index);
    boolean dropsRepeats = table.hints().dropRepeats();
    int[] codes = new int[bytes.length];
    int count = 0;
    int bits = 0;
    int shift = 0;
    for (byte next : bytes) {
      bits |= (next & 0x7f) << shift;
      shift += 7;
      if (next >= 0) {
        int code = recode.applyAsInt(bits - 1);
        if (!dropsRepeats || count == 0 || codes[count - 1] != code) {
          codes[count++] = code;
        }
        bits = 0;
        shift = 0;
      }
    }
    return count == codes.length ? codes : Arrays.copyOf(codes, count);
  }
}
