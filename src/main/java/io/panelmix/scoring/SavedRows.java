package io.panelmix.scoring;

import io.panelmix.math.RowLayout;
import io.panelmix.model.CellValues;
import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.model.rows.Contexts;
import io.panelmix.panel.IntList;
import io.panelmix.scoring.ModelContents.Channel;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the row of a context. The rows that a model stores are numbered from 0; any other context
 * has a negative number, which holds its channel and itself.
 */
final class SavedRows {
  private final Model model;
  private final List<Channel> channels;
  private final Contexts[] contexts;
  private final int[][] stored;

  /** The first row of each channel, and last that of the covariates. */
  private final int[] firstRows;

  private final RowLayout layout;
  private final double[] fixedGamma;

  SavedRows(ModelContents contents) {
    model = contents.model();
    channels = contents.channels();
    contexts =
        channels.stream()
            .map(channel -> new Contexts(channel.states(), model))
            .toArray(Contexts[]::new);
    stored =
        channels.stream()
            .map(channel -> Predictive.unboxed(channel.contexts()))
            .toArray(int[][]::new);
    firstRows = new int[channels.size() + 1];
    IntList widths = new IntList();
    for (int channel = 0; channel < channels.size(); channel++) {
      for (int row = 0; row < stored[channel].length + (model.firstState() ? 1 : 0); row++) {
        widths.add(stateCount(channel));
      }
      firstRows[channel + 1] = widths.size();
    }
    contents.covariates().forEach(covariate -> widths.add(covariate.levels().size()));
    layout = RowLayout.ofWidths(widths.toArray());
    fixedGamma =
        model.gamma() instanceof GammaPrior.Fixed fixed ? spelledOut(fixed.gamma()) : new double[0];
  }

  Model model() {
    return model;
  }

  RowLayout layout() {
    return layout;
  }

  /** By cell, to be shared and not changed; empty if γ is not fixed. */
  double[] fixedGamma() {
    return fixedGamma;
  }

  int stateCount(int channel) {
    return channels.get(channel).states().size();
  }

  Contexts contexts(int channel) {
    return contexts[channel];
  }

  long ofContext(int channel, int context) {
    int found = Arrays.binarySearch(stored[channel], context);
    return found >= 0 ? firstRows[channel] + found : ~((long) channel << Integer.SIZE | context);
  }

  int ofFirstState(int channel) {
    return firstRows[channel + 1] - 1;
  }

  int ofCovariate(int covariate) {
    return firstRows[channels.size()] + covariate;
  }

  int width(long row) {
    return row < 0 ? stateCount(channelOf(row)) : layout.width((int) row);
  }

  /** The latest state of a context that is not stored. */
  int stateLeft(long row) {
    return contexts[channelOf(row)].lastState((int) ~row);
  }

  private static int channelOf(long row) {
    return (int) (~row >>> Integer.SIZE);
  }

  /** A model with a matrix of γ has no rows but the panel's own transitions. */
  private double[] spelledOut(CellValues gamma) {
    double[] given = gamma.given();
    int states = stateCount(0);
    double[] cells = new double[layout.cellCount()];
    Arrays.setAll(
        cells,
        cell ->
            given[
                gamma.isScalar()
                    ? 0
                    : contexts[0].lastState(stored[0][cell / states]) * states + cell % states]);
    return cells;
  }
}
