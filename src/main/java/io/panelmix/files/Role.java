package io.panelmix.files;

import io.panelmix.Api;

/** What a column holds. */
@Api
public enum Role {
  ID,
  TIME,
  STATE,
  FROM,
  TO,
  COUNT,
  START,
  END,
  /** The length of a spell, in place of its end. */
  DURATION,
  /** What puts rows with equal times in order. */
  ORDER,
  /** How many equal series a row stands for. */
  FREQUENCY
}
