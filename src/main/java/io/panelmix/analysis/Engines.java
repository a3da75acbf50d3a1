package io.panelmix.analysis;

import io.panelmix.sampler.Engine;
import io.panelmix.sampler.cftp.CftpEngine;
import io.panelmix.sampler.coupled.CoupledEngine;
import io.panelmix.sampler.exact.ExactEngine;
import java.util.List;

/** The engines that there are. */
final class Engines {
  private Engines() {}

  static List<Engine> all() {
    return List.of(new ExactEngine(), new CftpEngine(), new CoupledEngine());
  }
}
