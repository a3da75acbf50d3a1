package io.panelmix.sampler.coupled;

import io.panelmix.math.LogMath;
import io.panelmix.math.Seed;
import io.panelmix.model.Draw;
import io.panelmix.model.Partition;
import io.panelmix.model.conditional.DrawCompleter;
import io.panelmix.sampler.Convergence;
import io.panelmix.sampler.Evidence;
import io.panelmix.sampler.coupled.convergence.BasinVisits;
import io.panelmix.sampler.coupled.convergence.CoClustering;
import io.panelmix.sampler.coupled.convergence.Monitors;
import io.panelmix.sampler.coupled.convergence.RhatAndEss;
import io.panelmix.sampler.coupled.jump.Basin;
import io.panelmix.sampler.coupled.jump.BasinJump;
import io.panelmix.sampler.coupled.jump.BasinProposal;
import io.panelmix.sampler.coupled.jump.BennettEvidence;
import io.panelmix.sampler.coupled.move.LocalMoves;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Variates;
import io.panelmix.sampler.coupled.task.MeteredExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** The chains on separate streams, and the judgement of their mixing. */
final class SamplingPhase {
  private static final int LEAST_CYCLES = 6; // Fewer could miss a basin by chance.

  // Before the first judgement, cycles past the least are limited to this many and this share of
  // the work.
  private static final int MOST_FIRST_CYCLES = 40;
  private static final double FIRST_CYCLES_SHARE = 0.002;

  private static final int LEAST_PROPOSALS = 12; // To weigh a basin anew.
  private static final int STEPS_PER_PROBE_STEP =
      4; // A chain that probes a basin is this much shorter.

  // Shorter traces would be judged by their noise, and longer ones take too long to rank.
  private static final int SHORTEST_TRACE = 250;
  private static final int LONGEST_TRACE = 2500;

  // Between judgements the run grows by as much as the effective size lacks, within these factors.
  private static final double LEAST_GROWTH = 1.15;
  private static final double MOST_GROWTH = 2;

  private final MeteredExecutor executor;

  private final int draws;
  private final int traceLength;
  private final List<Chain> chains = new ArrayList<>();

  private SamplingKernel kernel;
  private double workPerStep;
  private long steps;
  private RhatAndEss mixing = new RhatAndEss(Double.POSITIVE_INFINITY, 0);
  private long cyclesRun;

  /**
   * Takes the chain states over, burns them in, and runs the least number of cycles. Each draw gets
   * a step of its own unless that would pass the limit.
   */
  SamplingPhase(
      MeteredExecutor executor,
      SamplingKernel kernel,
      List<ChainState> chainStates,
      int draws,
      double workLimit,
      Seed seed) {
    this.executor = executor;
    this.kernel = kernel;

    this.draws = draws;
    List<ChainState> centres = jump().basinProposal().basins().stream().map(Basin::member).toList();
    Monitors monitors =
        new Monitors(executor.posterior, centres, new Variates(seed.child("monitors")));
    int quota = (draws - 1) / chainStates.size() + 1;
    traceLength = Math.max(SHORTEST_TRACE, Math.min(quota, LONGEST_TRACE));
    for (int i = 0; i < chainStates.size(); i++) {
      chains.add(new Chain(chainStates.get(i), monitors, quota, traceLength, seed.child(i)));
    }
    double before = executor.spent();
    executor.map(chains.size(), (moves, i) -> chains.get(i).burnIn(kernel.withSteps(0), moves));
    runFirstRound(
        Math.max(quota, traceLength), executor.spent() - before, workLimit - executor.spent());
  }

  /** The wanted steps in the least number of cycles, or in more if those are cheap. */
  private void runFirstRound(int wantedSteps, double cycleCost, double workLeft) {
    double stepsPerTurn = (double) wantedSteps / Chain.JUMPS_PER_CYCLE;
    double usualCycles = Math.min(MOST_FIRST_CYCLES, stepsPerTurn / kernel.stepsPerJump());
    double cheapCycles = Math.min(usualCycles, FIRST_CYCLES_SHARE * workLeft / cycleCost);
    int cycles =
        (int) Math.max(1, Math.min(Math.max(LEAST_CYCLES, cheapCycles), workLeft / cycleCost));
    double stepCost = LocalMoves.stepCost(executor.posterior, chains.get(0).chainState.components);
    double affordable =
        (workLeft - cycles * cycleCost) / chains.size() / stepCost / Chain.JUMPS_PER_CYCLE;
    advance(cycles, kernel.withSteps(Math.min(stepsPerTurn, affordable) / cycles));
  }

  /** Samples on towards an effective size, but not much past the given total of work. */
  void grow(double effectiveSize, double workLimit) {
    double growth =
        Math.max(LEAST_GROWTH, Math.min(MOST_GROWTH, 1.1 * effectiveSize / mixing.effectiveSize()));
    double more = Math.min((growth - 1) * steps, (workLimit - executor.spent()) / workPerStep);
    long cycles =
        (long) Math.max(1, Math.ceil(more / kernel.stepsPerJump() / Chain.JUMPS_PER_CYCLE));
    // A run that needs only a few more steps does not wait for a whole cycle of the usual length.
    advance(cycles, cycles > 1 ? kernel : kernel.withSteps(more / Chain.JUMPS_PER_CYCLE));
    executor.execution.progress(
        "sampling",
        (long)
            (100
                * Math.min(
                    1,
                    Math.max(
                        executor.spent() / workLimit, mixing.effectiveSize() / effectiveSize))),
        100);
  }

  /** Goes on with another kernel, and keeps what was recorded. */
  void use(SamplingKernel better) {
    kernel = better;
    chains.forEach(Chain::forgetJump);
  }

  /** Whether the chains have run long enough to be judged, and pass. */
  boolean passes() {
    return cyclesRun >= LEAST_CYCLES && mixing.passes() && effectiveDraws() >= floor();
  }

  RhatAndEss mixing() {
    return mixing;
  }

  /**
   * The effective size of the draws. Of fewer than the traces hold, it is that of a thinned
   * autoregression.
   */
  double effectiveDraws() {
    return draws > (traceLength - 1) * chains.size()
        ? Math.min(draws, mixing.effectiveSize())
        : draws * Math.tanh(mixing.effectiveSize() / draws);
  }

  double floor() {
    return Convergence.reachable(RhatAndEss.EFFECTIVE_SIZE_FLOOR, draws);
  }

  BasinJump jump() {
    return kernel.jump();
  }

  /** The current chain states, which the caller must not change. */
  List<ChainState> chainStates() {
    return chains.stream().map(chain -> chain.chainState).toList();
  }

  /** Some chain states in which a chain kept rejecting jumps. */
  List<ChainState> stuckChainStates() {
    return chains.stream().flatMap(chain -> chain.stuckChainStates().stream()).toList();
  }

  /** The log of the posterior's unnormalised mass, in the units of a basin's. */
  Optional<Evidence> mass() {
    return BennettEvidence.evidence(weights());
  }

  /** The same, from this many further jumps of another kind or length for each chain. */
  Optional<Evidence> mass(BasinJump other, int jumps) {
    return BennettEvidence.evidence(
        executor.map(chains.size(), (moves, i) -> chains.get(i).weigh(other, jumps, moves)));
  }

  /** Shares the draws evenly between these chains. */
  List<Draw> draws(int[] sources, DrawCompleter completer) {
    return executor
        .map(
            sources.length,
            (moves, rank) ->
                chains.get(sources[rank]).draws((draws + rank) / sources.length, completer, moves))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** The heavy basins that the chains have hardly visited. */
  List<Basin> missed(BasinProposal known, BasinVisits visits) {
    return visits.missed(known, partitions(), steps / STEPS_PER_PROBE_STEP);
  }

  /** The Monte Carlo error of the co-clustering probabilities. */
  double coClusteringError(Seed seed) {
    return new CoClustering(partitions(), new Variates(seed)).error();
  }

  private List<Partition> partitions() {
    return chains.stream().flatMap(chain -> chain.partitions().stream()).toList();
  }

  /** What the proposals from a basin, numbered as the jump has them, say of its log mass. */
  OptionalDouble logMassOffered(int basin) {
    double[] offers = BennettEvidence.offers(weights(), basin);
    return offers.length < LEAST_PROPOSALS
        ? OptionalDouble.empty()
        : OptionalDouble.of(LogMath.logSum(offers) - Math.log(offers.length));
  }

  private List<BennettEvidence> weights() {
    return chains.stream().map(chain -> chain.weights).toList();
  }

  private void advance(long cycles, SamplingKernel used) {

    double before = executor.spent();
    executor.map(chains.size(), (moves, i) -> chains.get(i).advance(used, cycles, moves));
    long more = cycles * Chain.JUMPS_PER_CYCLE * used.stepsPerJump();
    workPerStep = (executor.spent() - before) / more;
    steps += more;
    cyclesRun += cycles;
    List<List<double[]>> traces = chains.stream().map(Chain::trace).toList();
    List<RhatAndEss> all =
        executor.execution.map(traces.get(0).get(0).length, monitor -> judge(traces, monitor));
    mixing = all.stream().reduce(RhatAndEss::worse).orElseThrow();
  }

  private static RhatAndEss judge(List<List<double[]>> traces, int monitor) {
    return RhatAndEss.of(
        traces.stream()
            .map(trace -> trace.stream().mapToDouble(values -> values[monitor]).toArray())
            .toArray(double[][]::new));
  }
}
