package io.panelmix.sampler.coupled;

import io.panelmix.sampler.Execution;

/** The moves and their scratch space, for one task at a time. They keep nothing between uses. */
final class Workshop {
  final Target target;
  final Meter meter;
  final Sweeper sweeper;
  final MeanField meanField;
  final Bridge bridge;
  final LocalMoves local;

  Workshop(Target target, BlockKernel kernel, Execution execution) {
    this.target = target;
    meter = new Meter(execution);
    sweeper = new Sweeper(target, kernel, meter);
    meanField = new MeanField(target, sweeper, meter);
    bridge = new Bridge(target, sweeper, meter);
    local = new LocalMoves(target, sweeper, meter);
  }

  Fit fit(Optimum optimum) {
    return new Fit(target, optimum, sweeper);
  }
}
