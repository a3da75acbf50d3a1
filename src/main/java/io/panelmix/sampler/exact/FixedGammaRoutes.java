package io.panelmix.sampler.exact;

import io.panelmix.sampler.Execution;
import io.panelmix.sampler.Job;
import io.panelmix.sampler.OutOfReachException;
import java.util.ArrayList;
import java.util.List;

/** Takes the first route that accepts a job. */
final class FixedGammaRoutes implements Route {
  private static final List<Route> ROUTES = List.of(new RecursionRoute(1));

  @Override
  public long memoryBytes(Job job) {
    return ROUTES.stream().mapToLong(route -> route.memoryBytes(job)).max().orElseThrow();
  }

  @Override
  public Plan plan(Job job, Execution execution) {
    List<String> reasons = new ArrayList<>();
    for (Route route : ROUTES) {
      try {
        return route.plan(job, execution);
      } catch (OutOfReachException refusal) {
        reasons.add(refusal.getMessage());
      }
    }
    throw new OutOfReachException(
        "no proof for %s series fits the budget: %s. Fewer series or a larger budget would help."
            .formatted(job.panel().seriesCount(), String.join("; ", reasons)));
  }
}
