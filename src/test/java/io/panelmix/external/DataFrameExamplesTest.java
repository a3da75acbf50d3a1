package io.panelmix.external;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.cli.Main;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The functions for R and pandas under examples/, tested in their own languages. */
@Tag("long")
class DataFrameExamplesTest {
  private static final String PYTHON = "/usr/bin/python3";

  @TempDir Path folder;

  @Test
  void python() throws IOException {
    Prerequisites.need(
        Program.succeeds(new ProcessBuilder(PYTHON, "-c", "import pandas")), "python3-pandas");
    ProcessBuilder tests = withPanelmix(PYTHON, "-B", "src/test/python/test_panelmix.py");
    tests.environment().put("PYTHONPATH", "examples/python");
    assertThat(Program.run(tests)).containsPattern("Ran [1-9]\\d* tests");
  }

  /** R passes text on differently in each. */
  @ParameterizedTest
  @ValueSource(strings = {"C.UTF-8", "C"})
  void r(String locale) throws IOException {
    Prerequisites.need(
        Program.succeeds(new ProcessBuilder("Rscript", "-e", "library(jsonlite)")),
        "r-base-core and r-cran-jsonlite");
    ProcessBuilder tests = withPanelmix("Rscript", "--vanilla", "src/test/r/test-panelmix.R");
    tests.environment().put("LC_ALL", locale);
    assertThat(Program.run(tests)).contains("ok: a doubtful frame is refused");
  }

  /** Puts a {@code panelmix} on the PATH that runs the classes under test. */
  private ProcessBuilder withPanelmix(String... words) throws IOException {
    String java =
        Program.java("-Xmx512m", Main.class).command().stream()
            .map(word -> "'" + word.replace("'", "'\\''") + "'")
            .collect(joining(" "));
    // The launcher sets this locale too.
    String script = "#!/bin/sh\nLC_ALL=C.UTF-8 exec " + java + " \"$@\"\n";
    assertThat(Files.writeString(folder.resolve("panelmix"), script).toFile().setExecutable(true))
        .isTrue();
    ProcessBuilder command = new ProcessBuilder(words);
    command.environment().put("PATH", folder + File.pathSeparator + System.getenv("PATH"));
    return command;
  }
}
