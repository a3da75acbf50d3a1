package io.panelmix.sampler.coupled;

import java.util.Locale;

/** The moves that can be rejected. Their names are reported as sampling stages. */
enum Move {
  JUMP,
  OUTWARD_JUMP,
  SPLIT,
  MERGE,
  RESPLIT,
  SLOT_TRANSFER,
  GAMMA_CELL,
  GAMMA_SCALE;

  String stage() {
    return name().toLowerCase(Locale.ROOT);
  }
}
