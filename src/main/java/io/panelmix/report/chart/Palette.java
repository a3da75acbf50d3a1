package io.panelmix.report.chart;

import java.util.HexFormat;

/** Colours that readers with any common colour blindness can tell apart. */
public final class Palette {
  public static final String ACCENT = "#2b6ca3";
  public static final String PALE = "#cfe0ef";
  public static final String CONTRAST = "#e69f00";
  public static final String TRACK = "#e9edf2";

  /** For the states that are too rare to have a colour of their own. */
  static final String OTHERS = "#c4c4c4";

  /**
   * Paul Tol's nine muted colours, and then nine more. Each of those was picked to lie farthest
   * from all before it, white and the grey, under normal vision and simulated protanopia,
   * deuteranopia and tritanopia.
   */
  private static final int[] DISTINCT = {
    0x332288, 0x88ccee, 0x44aa99, 0xddcc77, 0xcc6677, 0x882255, 0x117733, 0x999933, 0xaa4499,
    0x443311, 0x9988ff, 0x44ffbb, 0x6666dd, 0x551133, 0xdd9977, 0x9988bb, 0xbb3311, 0xaabb11
  };

  static final int MUTED_COUNT = 9;
  static final int DISTINCT_COUNT = DISTINCT.length;

  /** One hue that only darkens, so that it reads in grey too. */
  private static final int[] BLUES = {0xf7fafd, 0xc9ddef, 0x7fb0d8, 0x2f72ad, 0x0c2f5c};

  private static final int SHADES = 32;
  private static final double DARK_FROM = 0.44;

  private Palette() {}

  static String distinct(int index) {
    return hex(DISTINCT[index]);
  }

  /** On a square-root scale, which keeps small probabilities visible. */
  public static String probability(double probability) {
    double level = Math.sqrt(Math.max(0, Math.min(1, probability)));
    return along(BLUES, Math.rint(level * SHADES) / SHADES * (BLUES.length - 1));
  }

  /** Whether text on that shade must be white. */
  public static boolean isDark(double probability) {
    return probability >= DARK_FROM;
  }

  /** Whether text on this colour must be white. */
  static boolean isDark(String colour) {
    int value = Integer.decode(colour);
    return 0.299 * (value >> 16) + 0.587 * (value >> 8 & 0xff) + 0.114 * (value & 0xff) < 125;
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
