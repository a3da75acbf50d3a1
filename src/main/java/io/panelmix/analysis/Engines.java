package io.panelmix.analysis;

import io.panelmix.sampler.Engine;
import java.util.ArrayList;
import java.util.List;

/** The engines that there are. */
final class Engines {
  private Engines() {}

  static List<Engine> all() {
    List<Engine> engines = new ArrayList<>();
    // exact

    // cftp

    // coupled

    return engines;
  }
}
