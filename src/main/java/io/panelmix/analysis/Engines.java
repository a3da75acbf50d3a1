package io.panelmix.analysis;

import io.panelmix.sampler.Engine;
import io.panelmix.sampler.coupled.CoupledEngine;
import io.panelmix.sampler.exact.ExactEngine;
import java.util.ArrayList;
import java.util.List;

/** The engines that there are. */
final class Engines {
  private Engines() {}

  static List<Engine> all() {
    List<Engine> engines = new ArrayList<>();
    engines.add(new ExactEngine());

    // cftp

    engines.add(new CoupledEngine());

    return engines;
  }
}
