package io.panelmix.report;

import java.util.HexFormat;

/** Colours that readers with any common colour blindness can tell apart. */
final class Palette {
  static final String ACCENT = "#2b6ca3";
  static final String PALE = "#cfe0ef";
  static final String CONTRAST = "#e69f00";
  static final String TRACK = "#e9edf2";

  /** Paul Tol's muted scheme. */
  private static final int[] MUTED = {
    0x332288, 0x88ccee, 0x44aa99, 0xddcc77, 0xcc6677, 0x882255, 0x117733, 0x999933, 0xaa4499
  };

  /** His discrete rainbow for 17 colours. */
  private static final int[] RAINBOW = {
    0xd1bbd7, 0xba8db4, 0xaa6f9e, 0x994f88, 0x882e72, 0x1965b0, 0x5289c7, 0x7bafde, 0x4eb265,
    0x90c987, 0xcae0ab, 0xf7f056, 0xf6c141, 0xf1932d, 0xe8601c, 0xdc050c, 0x72190e
  };

  /** One hue that only darkens, so that it reads in grey too. */
  private static final int[] BLUES = {0xf7fafd, 0xc9ddef, 0x7fb0d8, 0x2f72ad, 0x0c2f5c};

  private static final int SHADES = 32;
  private static final double DARK_FROM = 0.44;

  private Palette() {}

  /** Past 17 states no set of colours is distinct, and neighbouring states look alike. */
  static String state(int state, int stateCount) {
    if (stateCount <= MUTED.length) {
      return hex(MUTED[state]);
    }
    double position = state * (RAINBOW.length - 1.0) / (stateCount - 1);
    return along(RAINBOW, stateCount <= RAINBOW.length ? Math.rint(position) : position);
  }

  /** On a square-root scale, which keeps small probabilities visible. */
  static String probability(double probability) {
    double level = Math.sqrt(Math.max(0, Math.min(1, probability)));
    return along(BLUES, Math.rint(level * SHADES) / SHADES * (BLUES.length - 1));
  }

  /** Whether text on that shade must be white. */
  static boolean isDark(double probability) {
    return probability >= DARK_FROM;
  }

  private static String along(int[] ramp, double position) {
    int below = Math.min((int) position, ramp.length - 2);
    double part = position - below;
    int colour = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      int low = ramp[below] >> shift & 0xff;
      int high = ramp[below + 1] >> shift & 0xff;
      colour |= (int) Math.round(low + part * (high - low)) << shift;
    }
    return hex(colour);
  }

  private static String hex(int colour) {
    return "#" + HexFormat.of().toHexDigits(colour).substring(2);
  }
}
