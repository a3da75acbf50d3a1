package io.panelmix.sampler.exact.hierarchical;

import io.panelmix.sampler.Evidence;
import org.jspecify.annotations.Nullable;

/**
 * An envelope that is tight enough to draw from. It does not change any more.
 *
 * @param evidence present if the envelope's mass is the evidence, to within the quadrature's error
 */
record PreparedEnvelope(Envelope envelope, @Nullable Evidence evidence, String method) {}
