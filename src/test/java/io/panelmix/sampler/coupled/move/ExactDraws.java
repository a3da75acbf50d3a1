package io.panelmix.sampler.coupled.move;

import io.panelmix.math.Seed;
import io.panelmix.model.Draw;
import io.panelmix.model.Model;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.Sample;
import io.panelmix.sampler.coupled.Fixtures;
import io.panelmix.sampler.coupled.collapsed.MarginalApproximation;
import io.panelmix.sampler.coupled.collapsed.MarginalMean;
import io.panelmix.sampler.coupled.collapsed.PriorApproximation;
import io.panelmix.sampler.coupled.collapsed.SymmetricApproximation;
import io.panelmix.sampler.coupled.jump.Approximation;
import io.panelmix.sampler.coupled.jump.Basin;
import io.panelmix.sampler.coupled.jump.BasinJump;
import io.panelmix.sampler.coupled.jump.BasinProposal;
import io.panelmix.sampler.coupled.jump.GammaLawFit;
import io.panelmix.sampler.coupled.jump.StateMean;
import io.panelmix.sampler.coupled.meanfield.AlignedStateMean;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import io.panelmix.sampler.exact.ExactEngine;
import io.panelmix.support.Runs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;

/** Independent draws of the exact engine for one model, and the trials of moves on them. */
final class ExactDraws {
  static final int DRAWS = Integer.getInteger("panelmix.invariance.draws", 6000);

  /** Paths this short cannot hide a wrong weight. */
  private static final int SWEEPS = 4;

  /** With a stage on each side of the one at which names pass. */
  private static final int RENAMING_SWEEPS = 5;

  private static final int REPEATS = 3;
  private static final int BASINS = 12;

  final Model model;
  final Posterior posterior;
  final MoveSet moves;
  final double logMass;

  private final List<Draw> draws;

  ExactDraws(Panel panel, Model model) {
    this.model = model;
    posterior = Fixtures.posterior(panel, model);
    moves = Fixtures.moves(posterior);
    Sample sample = Runs.sample(new ExactEngine(), Fixtures.job(panel, model, DRAWS, 1));
    draws = sample.draws();
    logMass = sample.evidence().log() + posterior.hyperprior.logNormaliser();
  }

  /** A move and the exact draws to try it on. */
  record Trial(ExactDraws exact, BiConsumer<ChainState, Variates> move) {
    /** How it changes each statistic of each draw. */
    List<double[]> changes() {
      Variates random = new Variates(new Seed(2));
      List<double[]> changes = new ArrayList<>();
      for (Draw draw : exact.draws) {
        ChainState chainState = Fixtures.chainState(exact.posterior, draw, random);
        double[] before = exact.statistics(chainState);
        for (int repeat = 0; repeat < REPEATS; repeat++) {
          chainState.rearrange(random.permutation(chainState.components));
          move.accept(chainState, random);
          chainState.settle();
        }
        double[] change = exact.statistics(chainState);
        Arrays.setAll(change, i -> Math.rint((change[i] - before[i]) * 1e9));
        changes.add(change);
      }
      return changes;
    }
  }

  Named<Trial> trial(String name, BiConsumer<ChainState, Variates> move) {
    return Named.of(
        name + (model.freeWeights() ? ", free weights, " : ", slots, ") + model.gamma(),
        new Trial(this, move));
  }

  BasinJump meanFieldJump() {
    return jump(start -> fit(new AlignedStateMean(moves, start.components), start));
  }

  BasinJump marginalJump() {
    return jump(start -> fit(new MarginalMean(moves, start), start));
  }

  /** From one fit that has several names to pass around. */
  BasinJump symmetricJump() {
    Basin named = namedJump().basinProposal().basins().get(0);
    Approximation symmetric =
        new SymmetricApproximation(posterior, (MarginalApproximation) named.approximation());
    return new BasinJump(
        new BasinProposal(List.of(named.standingFor(symmetric, logMass))), RENAMING_SWEEPS);
  }

  /** The plain jump from that fit. */
  BasinJump namedJump() {
    List<Basin> fit =
        marginalJump().basinProposal().basins().stream()
            .filter(basin -> basin.approximation().named() > 1)
            .limit(1)
            .toList();
    return new BasinJump(new BasinProposal(fit), RENAMING_SWEEPS);
  }

  BasinJump priorJump(boolean givenSlots) {
    return jump(
        start -> {
          GammaLawFit gamma = new GammaLawFit(posterior);
          gamma.add(start, moves.counter);
          return givenSlots
              ? PriorApproximation.given(posterior, start.sortedSlots(), gamma.law())
              : PriorApproximation.whole(posterior, 1, gamma.law());
        });
  }

  /** Between approximations around the first draws, which are given unequal masses. */
  private BasinJump jump(Function<ChainState, Approximation> fit) {
    Variates random = new Variates(new Seed(3));
    List<Basin> basins = new ArrayList<>();
    for (Draw draw : draws.subList(0, BASINS)) {
      ChainState start = Fixtures.chainState(posterior, draw, random);
      basins.add(
          new Basin(
              fit.apply(start.copy()),
              List.of(start),
              List.of(),
              logMass - 1 - 2 * random.uniform(),
              0,
              0));
    }
    return new BasinJump(new BasinProposal(basins), SWEEPS);
  }

  private static Approximation fit(StateMean mean, ChainState chainState) {
    Variates random = new Variates(new Seed(4));
    for (int step = 0; step < 10; step++) {
      mean.add(chainState, random);
    }
    return mean.approximation();
  }

  private double[] statistics(ChainState chainState) {
    DoubleStream.Builder values = DoubleStream.builder();
    values.add(chainState.components).add(chainState.clusters());
    values.add(
        IntStream.range(0, chainState.components)
            .mapToDouble(c -> posterior.logBlock(chainState.counts[c], chainState.gamma))
            .sum());
    values.add(
        IntStream.range(0, chainState.components)
            .map(c -> chainState.size(c) * chainState.size(c))
            .sum());
    Arrays.stream(chainState.gamma).map(Math::log).forEach(values);
    for (int position = 0; position < posterior.series; position++) {
      values.add(chainState.slots[chainState.labels[position]]);
      for (int other = 0; other < position; other++) {
        values.add(chainState.labels[position] == chainState.labels[other] ? 1 : 0);
      }
    }
    return values.build().toArray();
  }
}
