package io.panelmix.model.rows;

import io.panelmix.math.RowLayout;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.model.Row;
import io.panelmix.model.prior.Hyperprior;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.panel.SparseCounts;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * A panel as a model sees it. The rows are those of the panel's own series, of each channel, and of
 * each covariate that is clustered on, in that order. Safe to share.
 */
public final class ModelRows {
  public static final int MAX_CELLS = 100_000;

  private final Panel panel;
  private final Model model;
  private final ChannelRows own;
  private final List<ChannelRows> channels = new ArrayList<>();
  private final List<Row> rows;
  private final SparseCounts counts;

  /** Takes the transitions of a series one by one. */
  public interface StepVisitor {
    /**
     * One transition.
     *
     * @param position that of the value entered, from 1
     * @param earlier the value before those of the row's context, or {@link Panel#MISSING}
     */
    void visit(int row, int outcome, int position, int earlier);
  }

  /** Throws {@link InvalidInputException} if the model does not fit the panel. */
  public ModelRows(Panel panel, Model model) {
    this.panel = panel;
    this.model = model;
    own = new ChannelRows("", panel, model);
    channels.add(own);
    panel
        .channels()
        .forEach((name, channel) -> channels.add(new ChannelRows(name, channel, model)));
    List<RowSource> sources = new ArrayList<>(channels);
    model.clusterOn().forEach(name -> sources.add(CovariateRow.named(name, panel)));
    checkCellCount(sources.stream().mapToLong(RowSource::cellCount).sum());
    rows = sources.stream().flatMap(RowSource::rows).toList();
    checkGamma(
        model.gamma(), panel.stateCount(), rows.stream().allMatch(ModelRows::isOwnTransition));
    RowLayout layout =
        RowLayout.ofWidths(rows.stream().mapToInt(row -> row.outcomes().size()).toArray());
    counts =
        isMatrix()
            ? SparseCounts.of(panel)
            : CountCollector.collect(sources, layout, panel.seriesCount());
  }

  /** Throws what the constructor would. */
  public static void check(Panel panel, Model model) {
    var unused = new ModelRows(panel, model);
  }

  /**
   * Refuses series given as counts, if the model needs their values. The panel's own have no name.
   */
  public static void checkValues(String name, Panel channel, Model model) {
    ChannelRows.requireValues(name, channel, model);
  }

  /** Whether no series came as counts, in the panel or in a channel. */
  public static boolean hasValues(Panel panel) {
    return IntStream.range(0, panel.seriesCount())
            .allMatch(series -> panel.values(series).isPresent())
        && panel.channels().values().stream().allMatch(ModelRows::hasValues);
  }

  /** A series' first observed value, or {@link Panel#MISSING}. The series must have values. */
  public static int firstValue(Panel channel, int series) {
    return IntStream.of(channel.values(series).orElseThrow())
        .filter(value -> value != Panel.MISSING)
        .findFirst()
        .orElse(Panel.MISSING);
  }

  /** Whether the model asks for any row beyond those of a first-order transition matrix. */
  public static boolean addsRows(Model model) {
    return model.firstState()
        || model.order() > 1
        || !model.periods().isEmpty()
        || !model.clusterOn().isEmpty();
  }

  /** Whether the rows are just those of the panel's first-order transition matrix. */
  public boolean isMatrix() {
    return !addsRows(model) && panel.channels().isEmpty();
  }

  public static void checkCellCount(long cells) {
    if (cells > MAX_CELLS) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the model needs %,d or more cells (contexts times their outcomes), past the limit of %,d. Use a lower order, or fewer periods, channels or states.",
              cells,
              MAX_CELLS));
    }
  }

  /** Refuses a matrix of prior values that is not of these states, or that leaves some rows out. */
  public static void checkGamma(GammaPrior prior, int stateCount, boolean onlyOwnTransitions) {
    prior.checkFits(stateCount);
    if (!isScalar(prior) && !onlyOwnTransitions) {
      throw new InvalidInputException(
          "a matrix for gamma, its shape or its rate covers only the panel's own transitions. With first states, channels or covariates, give one number.");
    }
  }

  /** Whether every cell has the same prior. */
  public static boolean isScalar(GammaPrior prior) {
    return prior instanceof GammaPrior.Hierarchical gamma
        ? gamma.shape().isScalar() && gamma.rate().isScalar()
        : ((GammaPrior.Fixed) prior).gamma().isScalar();
  }

  /** Whether the row is for a transition of the panel's own series. */
  public static boolean isOwnTransition(Row row) {
    return row.kind() == Row.Kind.TRANSITION && row.source().isEmpty();
  }

  public Panel panel() {
    return panel;
  }

  public Model model() {
    return model;
  }

  public List<Row> rows() {
    return rows;
  }

  public SparseCounts counts() {
    return counts;
  }

  /** A matrix of prior values serves every row that leaves a state, whatever came before it. */
  public Hyperprior hyperprior() {
    int states = panel.stateCount();
    RowLayout layout = counts.layout();
    int[] matrixCells = new int[layout.cellCount()];
    for (int row = 0; row < rows.size() && isOwnTransition(rows.get(row)); row++) {
      for (int to = 0; to < states; to++) {
        matrixCells[layout.firstCell(row) + to] = own.stateLeft(row) * states + to;
      }
    }
    return Hyperprior.of(model.gamma(), states).select(matrixCells);
  }

  /** Visits the transitions of a series and of its channels, which must all have values. */
  public void forEachStep(int series, StepVisitor visitor) {
    int firstRow = 0;
    for (ChannelRows channel : channels) {
      channel.forEachStep(series, firstRow, visitor);
      firstRow += channel.rowCount();
    }
  }

  /** The rows of the panel's own transitions out of a state; there is at least one. */
  public int[] rowsLeaving(int state) {
    return own.rowsLeaving(state);
  }

  /** The state that such a row leaves. */
  public int stateLeft(int row) {
    return own.stateLeft(row);
  }

  /** The row of the step after a series' last observed value, if that is known. */
  public OptionalInt nextRow(int series) {
    return own.nextRow(series);
  }
}
