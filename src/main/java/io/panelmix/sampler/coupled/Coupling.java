package io.panelmix.sampler.coupled;

import io.panelmix.math.Seed;
import io.panelmix.sampler.coupled.jump.BasinJump;
import io.panelmix.sampler.coupled.jump.SlotTally;
import io.panelmix.sampler.coupled.move.LocalMoves;
import io.panelmix.sampler.coupled.move.MoveSet;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Variates;
import io.panelmix.sampler.coupled.task.MeteredExecutor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs chains on shared random numbers until they are identical.
 *
 * <p>Each chain on its own follows kernels that leave the posterior invariant; only their joint law
 * is arranged. They meet by accepting one shared jump. Identical chains stay identical, so one
 * chain state then stands for all of them.
 *
 * <p>See Valen E. Johnson, "Studying convergence of Markov chain Monte Carlo algorithms using
 * coupled sample paths", Journal of the American Statistical Association 91, 1996.
 */
final class Coupling {
  static final String NAME = "coupled_chains";

  // Local steps renew a chain's weight. Between these numbers, they take the work of a path.
  private static final int LEAST_LOCAL_STEPS = 16;
  private static final int MOST_LOCAL_STEPS = 200;

  /** The slot counts that local steps have led to. */
  final SlotTally visited = new SlotTally();

  private final MeteredExecutor executor;
  private final int chains;
  private final List<Group> groups = new ArrayList<>();
  private final long startedAt = System.nanoTime();
  private long sweeps;

  /** Takes the chain states over, and changes them. */
  Coupling(MeteredExecutor executor, List<ChainState> starts) {
    this.executor = executor;
    chains = starts.size();
    starts.forEach(start -> groups.add(new Group(start)));
  }

  boolean hasMet() {
    return groups.size() == 1;
  }

  /** The size of the largest group of identical chains. */
  int chainsMet() {
    return groups.stream().mapToInt(group -> group.chains).max().orElseThrow();
  }

  /** The sweeps that each chain has made. */
  long sweeps() {
    return sweeps;
  }

  /** The distinct chain states whose last weight was above this. */
  List<ChainState> chainStatesAbove(double logWeight) {
    return groups.stream()
        .filter(group -> group.logWeight > logWeight)
        .map(group -> group.chainState)
        .toList();
  }

  /** A copy of the chain state for every chain, identical or not. */
  List<ChainState> chainStates() {
    return groups.stream()
        .flatMap(group -> Stream.generate(group.chainState::copy).limit(group.chains))
        .toList();
  }

  /** How many distinct chain states there are. */
  int distinct() {
    return groups.size();
  }

  /**
   * Takes local steps and then a backward path in every chain, on the same random numbers. A chain
   * keeps its weight until it accepts an offer, and then has the proposal's.
   *
   * @return the log weight of each distinct chain
   */
  double[] weigh(BasinJump jump, Seed seed) {
    double stepCost =
        LocalMoves.stepCost(
            executor.posterior, jump.basinProposal().basins().get(0).member().components);
    int steps =
        (int) Math.max(LEAST_LOCAL_STEPS, Math.min(MOST_LOCAL_STEPS, jump.pathCost() / stepCost));
    executor
        .map(
            groups.size(),
            (moves, g) ->
                move(groups.get(g).chainState, steps, moves, new Variates(seed.child("local"))))
        .forEach(run -> run.forEach(slots -> visited.add(slots, 1)));
    List<Double> weights =
        executor.map(
            groups.size(),
            (moves, g) ->
                jump.weigh(groups.get(g).chainState, moves, new Variates(seed.child("path"))));
    for (int g = 0; g < groups.size(); g++) {
      groups.get(g).logWeight = weights.get(g);
    }
    sweeps += (long) steps * LocalMoves.sweepsPerStep(executor.posterior) + jump.sweeps();
    mergeIdentical();
    return weights.stream().mapToDouble(log -> log).toArray();
  }

  /**
   * Offers all chains the same proposals in turn, with the same uniforms. They must have been
   * weighed by this jump.
   *
   * @return the proposals' log weights
   */
  double[] offer(BasinJump jump, int count, Seed seed) {
    List<BasinJump.Side> proposals =
        executor.map(count, (moves, i) -> jump.propose(moves, new Variates(seed.child(i))));
    Variates random = new Variates(seed.child("accept"));
    for (BasinJump.Side proposal : proposals) {
      double highestAccepting = proposal.logWeight() + random.exponential();
      List<Group> accepting =
          groups.stream().filter(group -> group.logWeight < highestAccepting).toList();
      for (Group group : accepting) {
        group.logWeight = proposal.logWeight();
        group.chainState.set(proposal.chainState());
      }
      executor.execution.proposals(
          BasinJump.STAGE, accepting.size(), groups.size() - accepting.size());
      sweeps += jump.sweeps();
      mergeIdentical();
    }
    executor.execution.progress("coupling the chains", chains - groups.size(), chains - 1);
    return proposals.stream().mapToDouble(BasinJump.Side::logWeight).toArray();
  }

  /** Returns the slot counts after each step. */
  private static List<int[]> move(
      ChainState chainState, int steps, MoveSet moves, Variates random) {
    List<int[]> slots = new ArrayList<>();
    for (int step = 0; step < steps; step++) {
      moves.local.step(chainState, random);
      slots.add(chainState.sortedSlots());
    }
    return slots;
  }

  private void mergeIdentical() {
    for (int later = groups.size() - 1; later > 0; later--) {
      for (Group earlier : groups.subList(0, later)) {
        if (earlier.chainState.isIdenticalTo(groups.get(later).chainState)) {
          earlier.chains += groups.remove(later).chains;
          executor.execution.coalesced(
              NAME, sweeps, Duration.ofNanos(System.nanoTime() - startedAt));
          break;
        }
      }
    }
  }

  private static final class Group {
    final ChainState chainState;
    int chains = 1;
    double logWeight = Double.NEGATIVE_INFINITY;

    Group(ChainState chainState) {
      this.chainState = chainState;
    }
  }
}
