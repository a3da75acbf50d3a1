package io.panelmix.analysis;

import io.panelmix.sampler.Engine;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.OutOfReachException;
import io.panelmix.sampler.cftp.CftpEngine;
import io.panelmix.sampler.coupled.CoupledEngine;
import io.panelmix.sampler.exact.ExactEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Picks the first engine that accepts a job, and records why the ones before it did not. */
final class EngineSelector {
  private final EngineChoice choice;
  private final Guarantee required;
  private final List<Engine> candidates;

  /** An engine that has accepted the job. */
  record Selection(Engine engine, Engine.Plan plan, String reason) {}

  EngineSelector(Settings settings) {
    choice = settings.engine();
    required = settings.required().orElse(Guarantee.UNCONVERGED);
    candidates =
        engines(choice).filter(engine -> engine.strongestGuarantee().satisfies(required)).toList();
  }

  /** The cftp engine reaches less than the exact one, so auto leaves it out. */
  private static Stream<Engine> engines(EngineChoice choice) {
    return switch (choice) {
      case AUTO -> Stream.of(new ExactEngine(), new CoupledEngine());
      case EXACT -> Stream.of(new ExactEngine());
      case CFTP -> Stream.of(new CftpEngine());
      case COUPLED -> Stream.of(new CoupledEngine());
    };
  }

  long memoryBytes(Job job) {
    return candidates.stream().mapToLong(engine -> engine.memoryBytes(job)).max().orElse(0);
  }

  Selection select(Job job, Execution execution) {
    if (candidates.isEmpty()) {
      throw new OutOfReachException(
          "the %s engine never gives %s draws; use the engine auto, or require less"
              .formatted(choice.label(), required));
    }
    List<String> refusals = new ArrayList<>();
    for (Engine engine : candidates) {
      try {
        return new Selection(engine, engine.plan(job, execution), reason(engine, refusals));
      } catch (OutOfReachException refusal) {
        refusals.add("The " + engine.name() + " engine declined: " + refusal.getMessage());
      }
    }
    String lead = required == Guarantee.UNCONVERGED ? "The panel" : required.name();
    throw new OutOfReachException(lead + " is out of reach. " + String.join(" ", refusals));
  }

  private String reason(Engine engine, List<String> refusals) {
    if (choice != EngineChoice.AUTO) {
      return "The " + engine.name() + " engine was asked for.";
    }
    return refusals.isEmpty()
        ? "The " + engine.name() + " engine gives the strongest guarantee and fits the budget."
        : String.join(" ", refusals);
  }
}
