package io.panelmix.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private static String shown(boolean isTerminal) {
    StringWriter screen = new StringWriter();
    long[] millis = {0};
    try (Progress progress =
        new Progress(new PrintWriter(screen), isTerminal, () -> millis[0] * 1_000_000)) {
      progress.progress("too early", 1, 4);
      millis[0] = 3000;
      progress.progress("drawing", 1, 4);
      progress.progress("too soon", 2, 4);
    }
    return screen.toString();
  }

  @Test
  void aTerminalGetsOneLineThatIsWipedAtTheEnd() {
    String line = "[#####...............]  25%  3 s  drawing";

    assertThat(shown(true)).isEqualTo("\r" + line + "\r\r" + " ".repeat(line.length()) + "\r");
  }

  @Test
  void aFileGetsNothing() {
    assertThat(shown(false)).isEmpty();
  }
}
