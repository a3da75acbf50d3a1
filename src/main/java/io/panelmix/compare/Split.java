package io.panelmix.compare;

import io.panelmix.math.Seed;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.Panel;
import io.panelmix.panel.Subpanels;
import java.util.Arrays;
import org.apache.commons.rng.sampling.PermutationSampler;

/**
 * The series of a panel that are fitted, and those that are held out.
 *
 * @param both the fitted series and then the others, which alone might make no panel
 */
public record Split(Panel fitted, Panel both) {
  private static final int HELD_OUT_ONE_IN = 5;
  private static final int MOST_HELD_OUT = 5000;

  /**
   * Holds out a fifth of the series at random, and more of a panel that has more than may be
   * fitted.
   */
  static Split of(Panel panel, int mostFitted, Seed seed) {
    int count = panel.seriesCount();
    // One series alone would give a prediction without an error.
    int fifth = count / HELD_OUT_ONE_IN < 2 ? 0 : count / HELD_OUT_ONE_IN;
    int fitted = Math.min(mostFitted, count - fifth);
    int[] chosen =
        new PermutationSampler(seed.generator(), count, Math.min(count, fitted + MOST_HELD_OUT))
            .sample();
    Arrays.sort(chosen, 0, fitted);
    try {
      return new Split(
          Subpanels.of(panel, Arrays.copyOf(chosen, fitted)), Subpanels.of(panel, chosen));
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "too little is left to compare on in the "
              + fitted
              + " series that are fitted: "
              + e.getMessage(),
          e);
    }
  }

  public int heldOut() {
    return both.seriesCount() - fitted.seriesCount();
  }
}
