package io.panelmix.analysis;

import io.panelmix.sampler.Engine;
import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Guarantee;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.OutOfReachException;
import java.util.ArrayList;
import java.util.List;

/** Picks the first engine that accepts a job, and records why the ones before it did not. */
final class EngineSelector {
  /** The cftp engine reaches nothing that the exact engine does not, so auto leaves it out. */
  private static final List<EngineChoice> AUTO_ORDER =
      List.of(EngineChoice.EXACT, EngineChoice.COUPLED);

  private final EngineChoice choice;
  private final Guarantee required;
  private final List<Engine> candidates;

  /** An engine that has accepted the job. */
  record Selection(Engine engine, Engine.Plan plan, String reason) {}

  EngineSelector(List<Engine> engines, Settings settings) {
    choice = settings.engine();
    required = settings.required().orElse(Guarantee.UNCONVERGED);
    candidates =
        (choice == EngineChoice.AUTO ? AUTO_ORDER : List.of(choice))
            .stream()
                .flatMap(wanted -> engines.stream().filter(e -> e.name().equals(wanted.label())))
                .filter(engine -> engine.strongestGuarantee().satisfies(required))
                .toList();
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
