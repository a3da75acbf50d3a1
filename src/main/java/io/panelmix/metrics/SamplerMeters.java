package io.panelmix.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.panelmix.sampler.SamplingListener;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Proposals and coalescence times, as the engines report them. */
final class SamplerMeters implements SamplingListener {
  private final MeterRegistry registry;

  // Engines report from their inner loops, where building a meter's id each time would show.
  private final Map<String, Stage> stages = new ConcurrentHashMap<>();
  private final Map<String, Coupling> couplings = new ConcurrentHashMap<>();

  private record Stage(Counter accepted, Counter rejected) {}

  private record Coupling(DistributionSummary sweeps, Timer time) {}

  SamplerMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  @Override
  public void proposals(String stage, long accepted, long rejected) {
    Stage meters =
        stages.computeIfAbsent(
            stage, name -> new Stage(counter(name, "accepted"), counter(name, "rejected")));
    meters.accepted().increment((double) accepted);
    meters.rejected().increment((double) rejected);
  }

  @Override
  public void coalesced(String coupling, long sweeps, Duration elapsed) {
    Coupling meters = couplings.computeIfAbsent(coupling, this::coupling);
    meters.sweeps().record((double) sweeps);
    meters.time().record(elapsed);
  }

  private Counter counter(String stage, String result) {
    return Counter.builder("panelmix.proposals")
        .description("Proposals of each sampling stage")
        .tags("stage", stage, "result", result)
        .register(registry);
  }

  private Coupling coupling(String name) {
    return new Coupling(
        DistributionSummary.builder("panelmix.coalescence.sweeps")
            .description("Sweeps until coupled chains met")
            .tag("coupling", name)
            .serviceLevelObjectives(Buckets.decades(0, 7))
            .register(registry),
        Timer.builder("panelmix.coalescence")
            .description("Wall time until coupled chains met")
            .tag("coupling", name)
            .serviceLevelObjectives(Buckets.seconds(-5, 3))
            .register(registry));
  }
}
