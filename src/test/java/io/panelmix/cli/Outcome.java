package io.panelmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelmix.avro.SummaryJson;
import io.panelmix.avro.SummaryMapping;
import io.panelmix.summary.Summary;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** What a command printed, and its exit code. */
record Outcome(int code, String out, String err) {
  /**
   * Runs a command in this process. Arguments may be anything that prints as one, such as paths.
   */
  static Outcome of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Stream.of(args).map(Object::toString).toArray(String[]::new);
    int code = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
    return new Outcome(code, out.toString(), err.toString());
  }

  /** Waits for a process, whose output goes through files in the folder. */
  static Outcome ofProcess(ProcessBuilder command, Path folder)
      throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  Outcome succeeded() {
    assertThat(code).as(err).isZero();
    return this;
  }

  Summary summary() {
    assertThat(succeeded().out).hasLineCount(1);
    return SummaryMapping.fromRecord(SummaryJson.read(out));
  }

  void assertFailed(int expectedCode, String... parts) {
    assertThat(code).as(err).isEqualTo(expectedCode);
    assertThat(out).isEmpty();
    assertThat(err).contains("panelmix: ").contains(parts).doesNotContain("\tat ", "Exception");
  }
}
