package io.panelmix.summary;

import io.panelmix.sampler.Diagnostics;
import io.panelmix.sampler.Evidence;
import io.panelmix.sampler.Guarantee;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the draws say, and how far they can be trusted. */
public record Summary(
    Guarantee guarantee,
    @Nullable Evidence evidence,
    List<Double> clusterCountProbabilities,
    Diagnostics diagnostics,
    Provenance provenance) {}
