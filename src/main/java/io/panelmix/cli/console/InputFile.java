package io.panelmix.cli.console;

import io.panelmix.files.text.InputStreams;
import io.panelmix.files.text.ReadException;
import io.panelmix.panel.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/** Opens what the user names, and puts that name on whatever goes wrong with it. */
public final class InputFile {
  public static final Path STANDARD_INPUT = Path.of("-");

  private InputFile() {}

  /** Something that reads. */
  public interface Action<T> {
    T run() throws IOException;
  }

  /** Something that reads a stream. */
  public interface Parser<T> {
    T parse(InputStream content) throws IOException;
  }

  /** Parses the content of a file, or of standard input, which may be gzipped. */
  public static <T> T read(Path file, Parser<T> parser) {
    return named(
        describe(file),
        () -> {
          if (file.equals(STANDARD_INPUT)) {
            return parser.parse(InputStreams.unpacked(System.in));
          }
          try (InputStream bytes = InputStreams.open(file)) {
            return parser.parse(InputStreams.unpacked(bytes));
          }
        });
  }

  public static <T> T named(String name, Action<T> action) {
    try {
      return action.run();
    } catch (IOException e) {
      throw new InvalidInputException(name + ": " + InputStreams.unreadable(e).getMessage(), e);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(name + ": " + ReadException.onCommandLine(e), e);
    }
  }

  public static String describe(Path file) {
    return file.equals(STANDARD_INPUT) ? "standard input" : file.toString();
  }
}
