package io.panelmix.sampler.coupled;

import io.panelmix.sampler.coupled.jump.Basin;
import io.panelmix.sampler.coupled.jump.BasinJump;
import io.panelmix.sampler.coupled.jump.BasinProposal;
import io.panelmix.sampler.coupled.move.LocalMoves;
import io.panelmix.sampler.coupled.task.MeteredExecutor;

/**
 * What the chains do after they have parted.
 *
 * @param stepsPerJump the local steps after each jump
 * @param splitting the share of the usual steps that try splits and merges
 */
record SamplingKernel(BasinJump jump, int stepsPerJump, double splitting) {
  static final int LEAST_STEPS_PER_JUMP = 2; // However short the paths are.

  // The work of the local steps after a jump, in paths: if jumps are needed to mix, and if not.
  // Between mean-field fits jumps are cheap, and they change the number of clusters more often than
  // splits do.
  private static final double LOCAL_WORK_WITH_MEAN_FIELD_RIVALS = 0.4;
  private static final double LOCAL_WORK_WITH_RIVALS = 2;
  private static final double LOCAL_WORK_ALONE = 6;

  // A path takes at most this share of the limit, or of the work so far if jumps are not needed.
  private static final double PATH_SHARE_OF_LIMIT = 0.001;
  private static final double PATH_SHARE_IF_NEEDLESS = 0.001;

  // Where one basin has this share of the mass, splits and merges nearly always fail.
  private static final double SOLE_SHARE = 0.98;
  private static final double SPLITTING_IF_SOLE = 0.2;

  static SamplingKernel of(
      BasinJump tuned, boolean jumpsSucceed, MeteredExecutor executor, double workLimit) {
    BasinProposal known = tuned.basinProposal();
    Basin heaviest = known.basins().get(0);
    boolean sole = known.share(heaviest) > SOLE_SHARE;
    boolean needsJumps = jumpsSucceed && !sole;
    double most =
        Math.min(
            PATH_SHARE_OF_LIMIT * workLimit,
            needsJumps ? workLimit : PATH_SHARE_IF_NEEDLESS * executor.spent());
    BasinJump jump =
        new BasinJump(
            known, (int) Math.ceil(Math.min(1, most / tuned.pathCost()) * tuned.sweeps()));
    double withRivals =
        executor.posterior.suitsMeanField()
            ? LOCAL_WORK_WITH_MEAN_FIELD_RIVALS
            : LOCAL_WORK_WITH_RIVALS;
    double steps =
        (needsJumps ? withRivals : LOCAL_WORK_ALONE)
            * jump.pathCost()
            / LocalMoves.stepCost(executor.posterior, heaviest.member().components);
    return new SamplingKernel(
        jump, (int) Math.max(LEAST_STEPS_PER_JUMP, steps), sole ? SPLITTING_IF_SOLE : 1);
  }

  SamplingKernel withSteps(double steps) {
    return new SamplingKernel(
        jump, (int) Math.max(LEAST_STEPS_PER_JUMP, Math.ceil(steps)), splitting);
  }
}
