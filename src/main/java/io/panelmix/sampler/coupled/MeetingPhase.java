package io.panelmix.sampler.coupled;

import io.panelmix.math.Seed;
import io.panelmix.sampler.coupled.collapsed.PriorApproximation;
import io.panelmix.sampler.coupled.jump.BasinJump;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.search.BasinCatalog;
import io.panelmix.sampler.coupled.task.MeteredExecutor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Makes the chains meet, by jumps from the known basins, from one fit under any naming, or from the
 * prior, or shows that they will not.
 */
final class MeetingPhase {
  /** Even a jump that looks hopeless is tried for this share of the limit. */
  private static final double HOPELESS_SHARE = 0.05;

  private static final int FIRST_SWEEPS_PER_SERIES = 4; // Of a path from the prior.
  private static final int FIRST_SYMMETRIC_SWEEPS = 500;

  /** The work of a jump that has been failing counts this many times when one is chosen. */
  private static final double FAILING_PENALTY = 4;

  /** A chain whose weight is this far above the known mass is in no known basin. */
  private static final double UNCOVERED_NATS = 6;

  /** Past this share of the limit, only a jump that has been succeeding goes on. */
  private static final double USUAL_SHARE = 0.6;

  final Coupling coupling;

  private final JumpTuner fitted;
  private JumpTuner last;

  /** Takes the chain states over, and runs until they meet or the work reaches the limit. */
  MeetingPhase(
      MeteredExecutor executor,
      BasinCatalog catalog,
      List<ChainState> starts,
      double workLimit,
      Seed seed) {

    coupling = new Coupling(executor, starts);
    fitted = new JumpTuner(executor, catalog::basinProposal, catalog.jump().sweeps());
    last = fitted;
    int series = executor.posterior.series;
    List<JumpTuner> tuners = new ArrayList<>(List.of(fitted));
    if (executor.posterior.freeWeights) {
      tuners.add(new JumpTuner(executor, catalog::symmetricProposal, FIRST_SYMMETRIC_SWEEPS));
    }
    if (series <= PriorApproximation.MOST_SERIES) {
      tuners.add(
          new JumpTuner(
              executor,
              () -> catalog.priorProposal(coupling.visited),
              FIRST_SWEEPS_PER_SERIES * series));
    }
    Optional<JumpTuner> next = Optional.of(fitted);
    for (int tries = 0; next.isPresent() && executor.spent() < workLimit; tries++) {
      last = next.get();
      last.tryToMeet(coupling, workLimit, seed.child(tries));
      if (coupling.hasMet()) {
        break;
      }
      if (last.equals(fitted)) {
        catalog.learnFrom(
            coupling.chainStatesAbove(catalog.basinProposal().logMass() + UNCOVERED_NATS),
            seed.child("learn").child(tries));
      }
      next = cheapestWorthTrying(tuners, executor.spent(), workLimit);
    }
  }

  private Optional<JumpTuner> cheapestWorthTrying(
      List<JumpTuner> tuners, double spent, double workLimit) {
    return tuners.stream()
        .filter(
            tuner -> !tuner.isHopeless() || tuner.workAfterNextTry() < HOPELESS_SHARE * workLimit)
        .filter(
            tuner -> spent < USUAL_SHARE * workLimit || (tuner.equals(last) && tuner.succeeds()))
        .min(
            Comparator.comparingDouble(
                tuner -> tuner.workAfterNextTry() * (tuner.succeeds() ? 1 : FAILING_PENALTY)));
  }

  /** The jump that was last offered. */
  BasinJump lastJump() {
    return last.jump();
  }

  /** Whether jumps from the known basins are accepted often enough to help chains mix. */
  boolean fittedJumpsSucceed() {
    return fitted.succeeds() || (coupling.hasMet() && last.equals(fitted));
  }
}
