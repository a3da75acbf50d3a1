package io.panelmix.external;

import static org.assertj.core.api.Assertions.fail;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** What a test needs of the machine. Without it the test is skipped, or fails where CI says so. */
final class Prerequisites {
  private Prerequisites() {}

  static void need(boolean met, String what) {
    if (met) {
      return;
    }
    String reason = "this test needs " + what;
    if ("fail".equals(System.getProperty("test.skips"))) {
      fail(reason);
    }
    // Surefire counts a skip, but does not show its reason.
    System.err.println("Skipped: " + reason);
    Assumptions.abort(reason);
  }

  static void needPrograms(String... programs) {
    for (String program : programs) {
      need(
          Stream.of(System.getenv("PATH").split(File.pathSeparator))
              .anyMatch(folder -> new File(folder, program).canExecute()),
          program + " on the PATH; .ci/run lists the packages");
    }
  }

  /** One of the Maven artifacts that the long profile fetches. */
  static Path fetched(String name) {
    Path file = Path.of("target/external", name).toAbsolutePath();
    need(Files.exists(file), file + ", which mvn -Plong fetches");
    return file;
  }
}
