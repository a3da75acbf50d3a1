package io.panelmix.cli;

/** Points Logback at the command line's configuration, which library users never pick up. */
final class Logging {
  private static final String CONFIGURATION = "logback.configurationFile";

  private Logging() {}

  /** Must run before the first logger is made. A configuration named by the user wins. */
  static void start() {
    if (System.getProperty(CONFIGURATION) == null) {
      System.setProperty(CONFIGURATION, "io/panelmix/cli/logback.xml");
    }
  }
}
