package io.panelmix.sampler.coupled.move;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelmix.model.GammaPrior;
import io.panelmix.model.Model;
import io.panelmix.panel.Panel;
import io.panelmix.sampler.coupled.Fixtures;
import io.panelmix.sampler.coupled.jump.BasinJump;
import io.panelmix.sampler.coupled.jump.BennettEvidence;
import io.panelmix.sampler.coupled.move.ExactDraws.Trial;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.posterior.Variates;
import io.panelmix.sampler.coupled.simd.SimdOpsLoader;
import io.panelmix.support.Panels;
import io.panelmix.support.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Applies each move to independent draws of the exact engine. If it leaves the posterior invariant,
 * no statistic of the state changes on average. At 5.2 standard errors for each of up to 90
 * statistics, a correct move fails for under one seed in 50,000.
 */
class InvarianceTest {
  private static final double LIMIT = 5.2;
  private static final Panel PANEL =
      Panels.ofWords(2, "aaaaaaab", "aaaabaaa", "abababab", "bababbab", "bbbbbbba", "b");

  /** Enough series for two large clusters and a small one. */
  private static final Panel TWO_GROUPS =
      Panels.ofWords(
          2,
          "aaaaaaab",
          "aaaabaaa",
          "aaaaaaaa",
          "aaaaaabaa",
          "aabaab",
          "abababab",
          "bababbab",
          "bababa",
          "abababa",
          "abaaba",
          "b",
          "bbbbbbba");

  private static final ExactDraws FIXED =
      new ExactDraws(PANEL, new Model(4, 1.5, GammaPrior.fixed(0.6)));
  private static final ExactDraws HIERARCHICAL =
      new ExactDraws(PANEL, new Model(4, 0.7, GammaPrior.hierarchical(2, 2)));
  private static final ExactDraws RANGED =
      new ExactDraws(PANEL, new Model(3, 1, GammaPrior.hierarchical(3, 1).within(0.4, 2)));
  private static final ExactDraws VAGUE =
      new ExactDraws(PANEL, new Model(3, 1, GammaPrior.hierarchical(1, 0.1)));
  private static final ExactDraws FREE =
      new ExactDraws(TWO_GROUPS, new Model(4, 1.2, GammaPrior.fixed(0.6)).withFreeWeights(true));
  private static final ExactDraws FREE_HIERARCHICAL =
      new ExactDraws(
          TWO_GROUPS, new Model(20, 0.7, GammaPrior.hierarchical(2, 2)).withFreeWeights(true));

  @ParameterizedTest
  @MethodSource
  void leavesThePosteriorInvariant(Trial trial) {
    List<double[]> changes = trial.changes();

    assertThat(largestZ(changes)).isLessThan(LIMIT);
    long changed = changes.stream().filter(c -> Arrays.stream(c).anyMatch(x -> x != 0)).count();
    assertThat(changed).as("draws that the move changed").isGreaterThan(ExactDraws.DRAWS / 5);
  }

  static Stream<Named<Trial>> leavesThePosteriorInvariant() {
    ConditionalGibbs conditional = conditional(FIXED.posterior);
    return Stream.of(
            Stream.of(
                FIXED.trial("conditional sweep", conditional::sweep),
                FIXED.trial("slot transfer", (chain, random) -> conditional.run(chain, 1, random)),
                FIXED.trial("slot draw", FIXED.moves.collapsed::redrawSlots)),
            jumps(HIERARCHICAL, "prior given the slots", HIERARCHICAL.priorJump(true)),
            jumps(FREE_HIERARCHICAL, "symmetric", FREE_HIERARCHICAL.symmetricJump()).limit(1),
            Stream.of(FIXED, FREE).flatMap(InvarianceTest::movesOfLabels),
            Stream.of(HIERARCHICAL, RANGED)
                .map(
                    exact ->
                        exact.trial(
                            "gamma walk", collapsed(exact.posterior, CollapsedGibbs::walkGamma))),
            Stream.of(FIXED, HIERARCHICAL, RANGED)
                .flatMap(exact -> jumps(exact, "mean-field", exact.meanFieldJump())),
            Stream.of(FIXED, HIERARCHICAL, RANGED, VAGUE, FREE, FREE_HIERARCHICAL)
                .flatMap(InvarianceTest::collapsedJumpsAndStep))
        .flatMap(trials -> trials);
  }

  @ParameterizedTest
  @MethodSource
  void catchesABrokenMove(Trial trial) {
    assertThat(largestZ(trial.changes())).isGreaterThan(LIMIT);
  }

  static Stream<Named<Trial>> catchesABrokenMove() {
    Posterior wrongAlpha = Fixtures.posterior(PANEL, FIXED.model.withAlpha(1.9));
    Posterior wrongRate =
        Fixtures.posterior(PANEL, HIERARCHICAL.model.withGamma(GammaPrior.hierarchical(2, 2.2)));
    Posterior wrongFreeAlpha = Fixtures.posterior(TWO_GROUPS, FREE.model.withAlpha(1.7));
    SplitMerge split = splitMerge(wrongAlpha);
    SplitMerge freeSplit = splitMerge(wrongFreeAlpha);
    return Stream.of(
        FIXED.trial(
            "split with the wrong alpha", (chain, random) -> split.splitOrMerge(chain, 3, random)),
        FREE.trial(
            "split with the wrong alpha",
            (chain, random) -> freeSplit.splitOrMerge(chain, 3, random)),
        FREE.trial(
            "collapsed sweep with the wrong alpha",
            collapsed(wrongFreeAlpha, (gibbs, random) -> gibbs.sweep(1, true, random))),
        FIXED.trial(
            "collapsed sweep left tempered",
            collapsed(FIXED.posterior, (gibbs, random) -> gibbs.sweep(0.85, true, random))),
        FREE.trial("conditional sweep that may end a cluster", InvarianceTest::sweepAllClusters),
        HIERARCHICAL.trial(
            "gamma with the wrong rate", collapsed(wrongRate, CollapsedGibbs::walkGamma)),
        withoutBackwardPath(FIXED, "mean-field", FIXED.meanFieldJump()),
        withoutBackwardPath(HIERARCHICAL, "marginal", HIERARCHICAL.marginalJump()),
        withoutBackwardPath(FREE_HIERARCHICAL, "marginal", FREE.marginalJump()),
        weighedWithoutRenaming(FREE_HIERARCHICAL),
        withoutBackwardPath(FIXED, "prior", FIXED.priorJump(true)),
        ignoringItsScreen(FIXED, FIXED.marginalJump()));
  }

  /** Invariance holds whatever constant a weight lacks, but the evidence does not. */
  @ParameterizedTest
  @MethodSource
  void weightsGiveTheEvidence(ExactDraws exact, BasinJump jump) {
    BennettEvidence weights = new BennettEvidence();
    new Trial(exact, (chain, random) -> jump.move(chain, exact.moves, random, weights)).changes();

    assertThat(BennettEvidence.evidence(List.of(weights)).orElseThrow().log())
        .isCloseTo(exact.logMass, within(0.1));
  }

  static Stream<Arguments> weightsGiveTheEvidence() {
    return Stream.of(
        Arguments.of(RANGED, RANGED.meanFieldJump()),
        Arguments.of(RANGED, RANGED.marginalJump()),
        Arguments.of(HIERARCHICAL, HIERARCHICAL.priorJump(true)),
        Arguments.of(HIERARCHICAL, HIERARCHICAL.priorJump(false)),
        Arguments.of(FREE, FREE.marginalJump()),
        Arguments.of(FREE_HIERARCHICAL, FREE_HIERARCHICAL.symmetricJump()),
        Arguments.of(FREE_HIERARCHICAL, FREE_HIERARCHICAL.priorJump(false)));
  }

  private static Stream<Named<Trial>> movesOfLabels(ExactDraws exact) {
    ConditionalGibbs conditional = conditional(exact.posterior);
    SplitMerge splitMerge = splitMerge(exact.posterior);
    return Stream.of(
        exact.trial("over-relaxed sweeps", (chain, random) -> conditional.run(chain, 5, random)),
        exact.trial(
            "collapsed sweep",
            collapsed(exact.posterior, (gibbs, random) -> gibbs.sweep(1, false, random))),
        exact.trial(
            "collapsed updates",
            collapsed(exact.posterior, (gibbs, random) -> gibbs.relabelSome(3, random))),
        exact.trial("split or merge", (chain, random) -> splitMerge.splitOrMerge(chain, 3, random)),
        exact.trial("resplit", splitMerge::resplit));
  }

  private static Stream<Named<Trial>> collapsedJumpsAndStep(ExactDraws exact) {
    BasinJump prior = exact.priorJump(false);
    return Stream.concat(
        jumps(exact, "marginal", exact.marginalJump()),
        Stream.of(
            exact.trial(
                "prior jump",
                (chain, random) -> prior.move(chain, exact.moves, random, new BennettEvidence())),
            exact.trial("local step", exact.moves.local::step)));
  }

  private static Stream<Named<Trial>> jumps(ExactDraws exact, String kind, BasinJump jump) {
    Stream<Named<Trial>> own =
        Stream.of(
            exact.trial(
                kind + " jump",
                (chain, random) -> jump.move(chain, exact.moves, random, new BennettEvidence())),
            exact.trial(
                kind + " outward jump",
                (chain, random) ->
                    jump.moveOutward(chain, exact.moves, random, new BennettEvidence())));
    return exact.equals(FIXED)
        ? Stream.concat(
            own,
            Stream.of(
                exact.trial(
                    kind + " shared jump",
                    (chain, random) -> Fixtures.sharedJump(exact.posterior, jump, chain, random))))
        : own;
  }

  private static Named<Trial> withoutBackwardPath(ExactDraws exact, String kind, BasinJump jump) {
    return exact.trial(
        kind + " jump without the backward path",
        (chain, random) -> {
          BasinJump.Side proposal = jump.propose(exact.moves, random);
          if (random.accepts(proposal.logWeight() - exact.logMass)) {
            chain.set(proposal.chainState());
          }
        });
  }

  private static Named<Trial> weighedWithoutRenaming(ExactDraws exact) {
    BasinJump symmetric = exact.symmetricJump();
    BasinJump plain = exact.namedJump();
    return exact.trial(
        "symmetric jump whose backward path keeps its names",
        (chain, random) -> {
          BasinJump.Side proposal = symmetric.propose(exact.moves, random);
          if (random.accepts(proposal.logWeight() - plain.weigh(chain, exact.moves, random))) {
            chain.set(proposal.chainState());
          }
        });
  }

  private static Named<Trial> ignoringItsScreen(ExactDraws exact, BasinJump jump) {
    return exact.trial(
        "jump whose test ignores its screen",
        (chain, random) -> {
          BasinJump.Side proposal = jump.propose(exact.moves, random);
          if (random.accepts(proposal.logWeight() - exact.logMass - 1)
              && random.accepts(proposal.logWeight() - jump.weigh(chain, exact.moves, random))) {
            chain.set(proposal.chainState());
          }
        });
  }

  private static void sweepAllClusters(ChainState chain, Variates random) {
    Posterior posterior = FREE.posterior;
    DirichletRowSampler matrices = new DirichletRowSampler(posterior);
    for (int c = 0; c < chain.components; c++) {
      int[] counts = chain.counts[c];
      matrices.draw(
          c,
          IntStream.range(0, posterior.cells)
              .mapToDouble(cell -> chain.gamma[cell] + counts[cell])
              .toArray(),
          random);
      matrices.logs[c][posterior.sizeFeature] =
          Math.log(random.gamma(chain.size(c) + posterior.weightShape) / 100);
    }
    FREE.moves.sweeper.drawLabels(matrices.logs, chain, random);
  }

  private static BiConsumer<ChainState, Variates> collapsed(
      Posterior posterior, BiConsumer<CollapsedGibbs, Variates> update) {
    CollapsedGibbs gibbs = Fixtures.moves(posterior).collapsed;
    return (chain, random) -> {
      gibbs.begin(chain, Reference.prior(posterior.hyperprior));
      update.accept(gibbs, random);
      gibbs.end();
    };
  }

  private static ConditionalGibbs conditional(Posterior posterior) {
    MoveSet moves = Fixtures.moves(posterior);
    return new ConditionalGibbs(posterior, moves.sweeper, moves.counter);
  }

  private static SplitMerge splitMerge(Posterior posterior) {
    return new SplitMerge(
        posterior, SimdOpsLoader.FASTEST.predictive(), Fixtures.moves(posterior).counter);
  }

  private static double largestZ(List<double[]> changes) {
    return IntStream.range(0, changes.get(0).length)
        .mapToObj(statistic -> changes.stream().mapToDouble(c -> c[statistic]).toArray())
        .filter(values -> Arrays.stream(values).anyMatch(value -> value != 0))
        .mapToDouble(values -> Statistics.zScore(values, 0))
        .max()
        .orElse(0);
  }
}
