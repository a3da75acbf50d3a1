package io.panelmix.sampler.coupled;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.math.Seed;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.coupled.convergence.BasinVisits;
import io.panelmix.sampler.coupled.convergence.RhatAndEss;
import io.panelmix.sampler.coupled.jump.Basin;
import io.panelmix.sampler.coupled.jump.BasinJump;
import io.panelmix.sampler.coupled.jump.BasinProposal;
import io.panelmix.sampler.coupled.posterior.ChainState;
import io.panelmix.sampler.coupled.posterior.Posterior;
import io.panelmix.sampler.coupled.search.BasinCatalog;
import io.panelmix.sampler.coupled.search.Basins;
import io.panelmix.sampler.coupled.simd.SimdOpsLoader;
import io.panelmix.sampler.coupled.task.MeteredExecutor;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What must stand between chains and COALESCED, shown with a jump that cannot reach them. */
class VerdictTest {

  private final Posterior posterior = Fixtures.posterior(Fixtures.ring(), Fixtures.RING_MODEL);
  private final MeteredExecutor executor =
      new MeteredExecutor(posterior, SimdOpsLoader.FASTEST, Execution.quiet(1));
  private final List<Basin> basins =
      new BasinCatalog(executor, Fixtures.allowance(posterior, 0.01), 4, new Seed(1))
          .basinProposal()
          .basins();

  @Test
  void chainsInBasinsThatNothingConnectsNeverMeet() {
    Coupling coupling = new Coupling(executor, chainStatesIn(0, 0, 1, 1));

    BasinJump jump = jumpTo(Basins.oneCluster(posterior));
    for (int offer = 0; offer < 5; offer++) {
      coupling.weigh(jump, new Seed(offer));
      coupling.offer(jump, 1, new Seed(offer));
    }

    assertThat(coupling.hasMet()).isFalse();
    assertThat(coupling.chainsMet()).isEqualTo(2);
  }

  @Test
  void chainsThatStayInDifferentBasinsFailRHat() {
    SamplingPhase sampling =
        sample(jumpTo(Basins.oneCluster(posterior)), chainStatesIn(0, 0, 0, 1));

    assertThat(sampling.mixing().rHat()).isGreaterThan(RhatAndEss.R_HAT_LIMIT);
    assertThat(sampling.passes()).isFalse();
  }

  @Test
  void chainsThatAgreeAreSeenToMissTheKnownRivals() {
    SamplingPhase sampling =
        sample(jumpTo(Basins.oneCluster(posterior)), chainStatesIn(0, 0, 0, 0));

    assertThat(sampling.passes()).isTrue();
    assertThat(sampling.missed(new BasinProposal(basins), new BasinVisits(executor, new Seed(3))))
        .containsExactly(basins.get(1), basins.get(2));
  }

  @Test
  void chainsThatJumpMissNoBasin() {
    BasinProposal known = new BasinProposal(basins);
    SamplingPhase sampling = sample(new BasinJump(known, 8), chainStatesIn(0, 0, 0, 0));

    assertThat(sampling.missed(known, new BasinVisits(executor, new Seed(3)))).isEmpty();
  }

  @Test
  void aStuckChainsBasinIsLearntOnce() {
    BasinCatalog catalog =
        new BasinCatalog(executor, Fixtures.allowance(posterior, 1e-6), 1, new Seed(1));
    assertThat(catalog.basinProposal().basins()).hasSize(1);

    assertThat(catalog.learnFrom(chainStatesIn(0, 1, 2), new Seed(2))).isNotEmpty();
    assertThat(
            catalog.basinProposal().basins().stream()
                .map(basin -> Fixtures.cut(basin.member().partition())))
        .contains(0, 1, 2);
    assertThat(catalog.learnFrom(chainStatesIn(0, 1, 2), new Seed(3))).isEmpty();
  }

  private SamplingPhase sample(BasinJump jump, List<ChainState> chainStates) {
    return new SamplingPhase(
        executor,
        new SamplingKernel(jump, 8, 1),
        chainStates,
        1000,
        executor.spent() + 1e10,
        new Seed(2));
  }

  private List<ChainState> chainStatesIn(int... indices) {
    return Arrays.stream(indices).mapToObj(index -> basins.get(index).member().copy()).toList();
  }

  private BasinJump jumpTo(Basin basin) {
    return new BasinJump(new BasinProposal(List.of(basin)), 2);
  }
}
